#include "go_asm.h"
#include "textflag.h"

// Patterns and syndromes are 16 bytes long, and a pattern's count is at byte 14.

// func drawPairsAsm(job *drawJob, words []Word) (tried, long int)
TEXT ·drawPairsAsm(SB), NOSPLIT, $0-48
	MOVQ job+0(FP), R8
	MOVQ words_base+8(FP), DI
	MOVQ words_len+16(FP), R9
	LEAQ (DI)(R9*2), R9
	MOVQ drawJob_tried(R8), R10
	MOVQ drawJob_long(R8), R11
	MOVQ drawJob_guesses(R8), R12
	MOVQ drawJob_columns(R8), R13
	MOVQ $0xA0761D6478BD642F, R14

loop:
	// BX = word, AX = rng.Key.Quick(word), CX = HUBs available
	MOVWQZX (DI), BX
	MOVQ    BX, AX
	IMULQ   R14, AX
	ADDQ    drawJob_key(R8), AX
	MOVQ    $0xE7037ED1A0B428DB, DX
	XORQ    AX, DX
	MULQ    DX
	XORQ    DX, AX
	MOVQ    (drawJob_hubs+HUBLists_count)(R8), CX
	MOVWQZX (CX)(BX*2), CX

	// AX, DX = drawTwo(AX, CX)
	MOVL  AX, DX
	SHRQ  $32, AX
	IMULQ CX, AX
	SHRQ  $32, AX
	MOVQ  CX, SI
	CMPQ  SI, $1
	ADCQ  $-1, SI
	IMULQ SI, DX
	SHRQ  $32, DX
	CMPQ  DX, AX
	SBBQ  $-1, DX

	// AX, DX = their positions, SI = HUBs wanted
	MOVQ    BX, SI
	IMULQ   (drawJob_hubs+HUBLists_stride)(R8), SI
	ADDQ    SI, SI
	ADDQ    (drawJob_hubs+HUBLists_at)(R8), SI
	MOVWQZX (SI)(AX*2), AX
	MOVWQZX (SI)(DX*2), DX
	MOVW    BX, (R10)
	MOVW    BX, (R11)
	SHLQ    $4, BX
	MOVWQZX 14(R12)(BX*1), SI
	CMPQ    SI, $1
	CMOVQEQ drawJob_nowhere(R8), DX
	MOVW    AX, (R12)(BX*1)
	MOVW    DX, 2(R12)(BX*1)

	// guessed[word] = syndromes[word] + both columns
	ADDQ    AX, AX
	ADDQ    DX, DX
	VMOVDQU (R13)(AX*8), X0
	VPXOR   (R13)(DX*8), X0, X0
	MOVQ    drawJob_syndromes(R8), AX
	VPXOR   (AX)(BX*1), X0, X0
	MOVQ    drawJob_guessed(R8), AX
	VMOVDQU X0, (AX)(BX*1)

	// Keep the word in tried if CX >= SI, and in long if SI > 2 as well.
	CMPQ CX, SI
	SBBQ AX, AX
	LEAQ 2(R10)(AX*2), R10
	ORQ  AX, SI
	CMPQ SI, $2
	JLE  next
	ADDQ $2, R11

next:
	ADDQ $2, DI
	CMPQ DI, R9
	JB   loop

	SUBQ drawJob_tried(R8), R10
	SUBQ drawJob_long(R8), R11
	SHRQ $1, R10
	SHRQ $1, R11
	MOVQ R10, tried+32(FP)
	MOVQ R11, long+40(FP)
	RET

// func siftPairsAsm(job *siftJob, words []Word) (accepted int)
TEXT ·siftPairsAsm(SB), NOSPLIT, $0-40
	MOVQ   job+0(FP), R8
	MOVQ   words_base+8(FP), DI
	MOVQ   words_len+16(FP), R9
	LEAQ   (DI)(R9*2), R9
	MOVQ   siftJob_accepted(R8), R10
	MOVQ   siftJob_refused(R8), R11
	MOVQ   siftJob_results(R8), R12
	MOVQ   siftJob_crossing(R8), R13
	MOVQ   (siftJob_test+Test_Prices)(R8), R14
	VMOVSS (siftJob_test+Test_Limit)(R8), X1

loop:
	// AX, DX = the two positions, SI = the word's classes
	MOVWQZX (DI), BX
	LEAQ    (BX)(BX*1), CX
	MOVWQZX (R12)(CX*8), AX
	MOVWQZX 2(R12)(CX*8), DX
	MOVQ    BX, SI
	IMULQ   siftJob_stride(R8), SI
	ADDQ    siftJob_classes(R8), SI
	MOVW    BX, (R10)
	MOVW    BX, (R11)

	MOVBQZX (SI)(AX*1), BX
	MOVBQZX (SI)(DX*1), CX
	ORB     (R13)(AX*1), BX
	ORB     (R13)(DX*1), CX
	VMOVSS  (R14)(BX*4), X0
	VADDSS  (R14)(CX*4), X0, X0

	// AX = -1 if the cost is over the limit, else 0
	VUCOMISS X0, X1
	SBBQ     AX, AX
	LEAQ     2(R10)(AX*2), R10
	ADDQ     AX, AX
	SUBQ     AX, R11

	ADDQ $2, DI
	CMPQ DI, R9
	JB   loop

	SUBQ siftJob_accepted(R8), R10
	SHRQ $1, R10
	MOVQ R10, accepted+32(FP)
	RET
