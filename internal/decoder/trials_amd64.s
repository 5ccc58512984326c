#include "go_asm.h"
#include "textflag.h"

// Patterns and syndromes are 16 bytes long, and a pattern's count is at byte 14.

// RANK sets out to a number below n, from the 21 random bits of R15 at the given shift.
#define RANK(shift, n, out) \
	RORXQ $shift, R15, out; \
	ANDL  $0x1FFFFF, out;   \
	IMULQ n, out;           \
	SHRQ  $21, out

// SKIP adds 1 to rank if it is not below taken.
#define SKIP(taken, rank) \
	CMPQ rank, taken; \
	SBBQ $-1, rank

// func drawAsm(job *trialJob, words []Word) (tried int)
TEXT ·drawAsm(SB), NOSPLIT, $0-40
	MOVQ job+0(FP), R8
	MOVQ words_base+8(FP), DI
	MOVQ words_len+16(FP), AX
	LEAQ (DI)(AX*2), R14
	MOVQ trialJob_listed(R8), R10
	MOVQ trialJob_table(R8), R11
	MOVQ trialJob_guesses(R8), R12
	MOVQ trialJob_columns(R8), R13

loop:
	// BX = word, R9 = 16*word, CX = HUBs available
	MOVWQZX (DI), BX
	RORXQ   $60, BX, R9
	MOVQ    (trialJob_hubs+HUBLists_Counts)(R8), CX
	MOVWQZX (CX)(BX*2), CX
	CMPW    CX, 14(R12)(R9*1)
	JLT     next

	// R15 = rng.Key.Quick(word), SI = the word's HUBs
	MOVQ  $0xA0761D6478BD642F, AX
	IMULQ BX, AX
	ADDQ  trialJob_key(R8), AX
	MOVQ  $0xE7037ED1A0B428DB, DX
	XORQ  AX, DX
	MULXQ AX, R15, DX
	XORQ  DX, R15
	MOVQ  BX, SI
	IMULQ (trialJob_hubs+HUBLists_Stride)(R8), SI
	MOVQ  (trialJob_hubs+HUBLists_Items)(R8), AX
	LEAQ  (AX)(SI*2), SI

	// AX, DX = two distinct ranks, X0 = the word's syndrome
	MOVQ    trialJob_syndromes(R8), AX
	VMOVDQU (AX)(R9*1), X0
	RANK(0, CX, AX)
	DECQ    CX
	RANK(21, CX, DX)
	SKIP(AX, DX)
	CMPW    14(R12)(R9*1), $2
	JGT     third

two:
	MOVWQZX (SI)(AX*2), AX
	MOVWQZX (SI)(DX*2), DX
	CMPW    14(R12)(R9*1), $1
	CMOVQEQ trialJob_nowhere(R8), DX
	MOVW    AX, (R12)(R9*1)
	MOVW    DX, 2(R12)(R9*1)
	ADDQ    AX, AX
	ADDQ    DX, DX
	VPXOR   (R13)(AX*8), X0, X0
	VPXOR   (R13)(DX*8), X0, X0
	MOVQ    trialJob_guessed(R8), AX
	VMOVDQU X0, (AX)(R9*1)
	MOVW    BX, (R10)
	ADDQ    $2, R10
	TESTQ   R11, R11
	JEQ     next
	VMOVD   X0, AX
	PREFETCHT0 (R11)(AX*4)

next:
	ADDQ $2, DI
	CMPQ DI, R14
	JB   loop

	SUBQ trialJob_listed(R8), R10
	SHRQ $1, R10
	MOVQ R10, tried+32(FP)
	RET

third:
	DECQ    CX
	RANK(42, CX, R15)
	MOVQ    AX, CX
	CMPQ    DX, AX
	CMOVQLT DX, CX
	SKIP(CX, R15)
	XORQ    AX, CX
	XORQ    DX, CX
	SKIP(CX, R15)
	MOVWQZX (SI)(R15*2), CX
	MOVW    CX, 4(R12)(R9*1)
	ADDQ    CX, CX
	VPXOR   (R13)(CX*8), X0, X0
	JMP     two

// func screenAsm(job *trialJob, words []Word) (passed int)
TEXT ·screenAsm(SB), NOSPLIT, $0-40
	MOVQ   job+0(FP), R8
	MOVQ   words_base+8(FP), DI
	MOVQ   words_len+16(FP), AX
	LEAQ   (DI)(AX*2), R9
	MOVQ   DI, R10
	MOVQ   trialJob_crossing(R8), R11
	MOVQ   trialJob_guessed(R8), R12
	MOVQ   trialJob_table(R8), R13
	MOVQ   (trialJob_test+Test_Prices)(R8), R14
	VMOVSS (trialJob_test+Test_Limit)(R8), X1

loop:
	// AX, DX = the positions that the table locates, BX = the word's classes
	MOVWQZX (DI), BX
	MOVW    BX, (R10)
	LEAQ    (BX)(BX*1), AX
	MOVL    (R12)(AX*8), DX
	MOVWQZX (R13)(DX*4), AX
	MOVWQZX 2(R13)(DX*4), DX
	ANDL    $0xFFF, DX
	IMULQ   trialJob_stride(R8), BX
	ADDQ    trialJob_classes(R8), BX

	// AX = -1 if their prices are over the limit, else 0
	MOVBQZX  (BX)(AX*1), CX
	MOVBQZX  (BX)(DX*1), SI
	ORB      (R11)(AX*1), CX
	ORB      (R11)(DX*1), SI
	VMOVSS   (R14)(CX*4), X0
	VADDSS   (R14)(SI*4), X0, X0
	VUCOMISS X0, X1
	SBBQ     AX, AX
	LEAQ     2(R10)(AX*2), R10

	ADDQ $2, DI
	CMPQ DI, R9
	JB   loop

	SUBQ words_base+8(FP), R10
	SHRQ $1, R10
	MOVQ R10, passed+32(FP)
	RET
