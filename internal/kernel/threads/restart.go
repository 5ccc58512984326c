//go:build linux && cgo

package threads

// This must run before the other packages start, since their work makes threads.
// It does so as long as it imports only syscall.
import "syscall"

const (
	// restarted is set in the environment of the second start, and holds the stack limit of the first.
	restarted = "SCC_SIM_STACK_LIMIT"
	// glibc gives each thread a stack as large as the limit at the start,
	// and a heap of its own unless arenas says otherwise.
	smallStack = 512 << 10
	arenas     = "MALLOC_ARENA_MAX"
)

func init() {
	var addresses, stack syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) != nil ||
		syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) != nil {
		return
	}
	const unlimited = ^uint64(0)
	if limit, isRestart := syscall.Getenv(restarted); isRestart {
		stack.Cur = fromDigits(limit)
		syscall.Unsetenv(restarted)
	} else if addresses.Cur != unlimited {
		restart(stack) // which returns only if it fails
	} else {
		return
	}
	syscall.Setrlimit(syscall.RLIMIT_STACK, &stack)
}

func restart(stack syscall.Rlimit) {
	program := make([]byte, syscall.PathMax)
	length, err := syscall.Readlink("/proc/self/exe", program)
	arguments := readArguments()
	if err != nil || arguments == nil {
		return
	}
	environment := append(syscall.Environ(), restarted+"="+toDigits(stack.Cur), arenas+"=1")
	stack.Cur = min(stack.Cur, smallStack)
	syscall.Setrlimit(syscall.RLIMIT_STACK, &stack)
	syscall.Exec(string(program[:length]), arguments, environment)
}

// readArguments returns what os.Args will hold, or nil.
func readArguments() (arguments []string) {
	file, err := syscall.Open("/proc/self/cmdline", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	defer syscall.Close(file)
	var argument []byte
	buffer := make([]byte, 4096)
	for {
		n, err := syscall.Read(file, buffer)
		if err != nil {
			return nil
		} else if n == 0 {
			return arguments
		}
		for _, c := range buffer[:n] {
			if c == 0 {
				arguments = append(arguments, string(argument))
				argument = nil
			} else {
				argument = append(argument, c)
			}
		}
	}
}

func toDigits(n uint64) string {
	if n < 10 {
		return string(rune('0' + n))
	}
	return toDigits(n/10) + toDigits(n%10)
}

func fromDigits(text string) (n uint64) {
	for _, digit := range text {
		n = 10*n + uint64(digit-'0')
	}
	return n
}
