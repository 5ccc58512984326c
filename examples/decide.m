% The protocol of scc-sim's external decoders, in Octave or MATLAB. This one only takes hard decisions.
%
%     scc-sim run --decoder external --decoder-command 'octave-cli -q --no-history examples/decide.m' --snr 7.2

source = fopen('/dev/stdin', 'r', 'ieee-le');
sink = fopen('/dev/stdout', 'w');
line = fgetl(source);
while ischar(line)
    chain = jsondecode(line);
    % Column b holds block b, row by row. reshape(llrs(:, b), [], chain.block_rows).' is that block as a matrix.
    llrs = fread(source, [chain.block_bits, chain.blocks], 'float32=>single');

    bits = llrs > 0; % decode here

    fwrite(sink, bits, 'uint8');
    if exist('OCTAVE_VERSION', 'builtin')
        fflush(sink); % MATLAB flushes by itself
    end
    line = fgetl(source);
end
