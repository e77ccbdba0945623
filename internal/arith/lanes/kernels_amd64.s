//go:build !purego

#include "textflag.h"

// A Vector is 64 bytes, and takes two registers. Y12 and Y13 hold the primes, Y14 and Y15
// their inverses, and Y11 the constant 1.5·2^52. Adding that to a number below 2^51 rounds it to an integer.
DATA rounder<>+0(SB)/8, $0x4338000000000000
GLOBL rounder<>(SB), RODATA|NOPTR, $8

#define LOAD_RING \
	MOVQ         r+0(FP), AX; \
	VMOVUPD      0(AX), Y12; \
	VMOVUPD      32(AX), Y13; \
	VMOVUPD      64(AX), Y14; \
	VMOVUPD      96(AX), Y15; \
	VBROADCASTSD rounder<>(SB), Y11

// REDUCE takes s in two registers to s - k·p, for the integer k nearest to s·(1/p).
#define REDUCE(lo, hi) \
	VMOVAPD      Y11, Y9; \
	VMOVAPD      Y11, Y10; \
	VFMADD231PD  Y14, lo, Y9; \
	VFMADD231PD  Y15, hi, Y10; \
	VSUBPD       Y11, Y9, Y9; \
	VSUBPD       Y11, Y10, Y10; \
	VFNMADD231PD Y12, Y9, lo; \
	VFNMADD231PD Y13, Y10, hi

#define STORE(address) \
	VMOVUPD Y0, 0(address); \
	VMOVUPD Y1, 32(address)

// ELEMENT sets a register to the address of the vector whose index is at a place in memory.
#define ELEMENT(index, base, into) \
	MOVL index, into; \
	SHLQ $6, into; \
	ADDQ base, into

// func shearAVX2(r *Ring, out []Vector, to []int32, v, c []Vector, run Run)
TEXT ·shearAVX2(SB), NOSPLIT, $0-160
	LOAD_RING
	MOVQ out_base+8(FP), DI
	MOVQ to_base+32(FP), R8
	MOVQ v_base+56(FP), SI
	MOVQ c_base+80(FP), R9
	MOVQ run_Count+104(FP), R10
	MOVQ run_From_base+112(FP), R11
	MOVQ run_From_len+120(FP), CX
	MOVQ run_Links_base+136(FP), R12

row:
	SUBQ    $1, CX
	JCS     done
	ELEMENT((R11), SI, AX)
	VMOVUPD 0(AX), Y0
	VMOVUPD 32(AX), Y1
	MOVQ    R10, DX

link:
	MOVL        (R12), AX
	MOVL        4(R12), BX
	VMOVUPD     0(R9)(AX*8), Y2
	VMOVUPD     32(R9)(AX*8), Y3
	VFMADD231PD 0(SI)(BX*8), Y2, Y0
	VFMADD231PD 32(SI)(BX*8), Y3, Y1
	ADDQ        $8, R12
	DECQ        DX
	JNZ         link
	REDUCE(Y0, Y1)
	ELEMENT((R8), DI, AX)
	STORE(AX)
	ADDQ        $4, R8
	ADDQ        $4, R11
	JMP         row

done:
	VZEROUPPER
	RET

// func scatterAVX2(r *Ring, out []Vector, to []int32, c *Vector, x []Vector)
TEXT ·scatterAVX2(SB), NOSPLIT, $0-88
	LOAD_RING
	MOVQ    out_base+8(FP), DI
	MOVQ    to_base+32(FP), R8
	MOVQ    c+56(FP), AX
	MOVQ    x_base+64(FP), SI
	MOVQ    x_len+72(FP), CX
	VMOVUPD 0(AX), Y2
	VMOVUPD 32(AX), Y3

next:
	SUBQ   $1, CX
	JCS    done
	VMULPD 0(SI), Y2, Y0
	VMULPD 32(SI), Y3, Y1
	REDUCE(Y0, Y1)
	ELEMENT((R8), DI, AX)
	STORE(AX)
	ADDQ   $4, R8
	ADDQ   $64, SI
	JMP    next

done:
	VZEROUPPER
	RET

// func scaleAVX2(r *Ring, out []Vector, c *Vector, x []Vector)
TEXT ·scaleAVX2(SB), NOSPLIT, $0-64
	LOAD_RING
	MOVQ    out_base+8(FP), DI
	MOVQ    c+32(FP), AX
	MOVQ    x_base+40(FP), SI
	MOVQ    x_len+48(FP), CX
	VMOVUPD 0(AX), Y2
	VMOVUPD 32(AX), Y3

next:
	SUBQ   $1, CX
	JCS    done
	VMULPD 0(SI), Y2, Y0
	VMULPD 32(SI), Y3, Y1
	REDUCE(Y0, Y1)
	STORE(DI)
	ADDQ   $64, DI
	ADDQ   $64, SI
	JMP    next

done:
	VZEROUPPER
	RET

// func addScaledAVX2(r *Ring, y []Vector, c *Vector, x []Vector)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-64
	LOAD_RING
	MOVQ    y_base+8(FP), DI
	MOVQ    c+32(FP), AX
	MOVQ    x_base+40(FP), SI
	MOVQ    x_len+48(FP), CX
	VMOVUPD 0(AX), Y2
	VMOVUPD 32(AX), Y3

next:
	SUBQ        $1, CX
	JCS         done
	VMOVUPD     0(DI), Y0
	VMOVUPD     32(DI), Y1
	VFMADD231PD 0(SI), Y2, Y0
	VFMADD231PD 32(SI), Y3, Y1
	REDUCE(Y0, Y1)
	STORE(DI)
	ADDQ        $64, DI
	ADDQ        $64, SI
	JMP         next

done:
	VZEROUPPER
	RET

// func gatherAVX2(r *Ring, out, weights, x []Vector, from []int32)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-104
	LOAD_RING
	MOVQ out_base+8(FP), DI
	MOVQ weights_base+32(FP), R9
	MOVQ x_base+56(FP), SI
	MOVQ from_base+80(FP), R8
	MOVQ from_len+88(FP), CX

next:
	SUBQ    $1, CX
	JCS     done
	ELEMENT((R8), SI, AX)
	VMOVUPD 0(R9), Y2
	VMOVUPD 32(R9), Y3
	VMULPD  0(AX), Y2, Y0
	VMULPD  32(AX), Y3, Y1
	REDUCE(Y0, Y1)
	STORE(DI)
	ADDQ    $64, DI
	ADDQ    $64, R9
	ADDQ    $4, R8
	JMP     next

done:
	VZEROUPPER
	RET

// PRODUCT adds that of the vectors at an offset from SI and from BX to two registers.
#define PRODUCT(offset, lo, hi) \
	VMOVUPD     offset(SI), Y2; \
	VMOVUPD     (offset+32)(SI), Y3; \
	VFMADD231PD offset(BX), Y2, lo; \
	VFMADD231PD (offset+32)(BX), Y3, hi

// func dotAVX2(r *Ring, out *Vector, a, b []Vector)
//
// Each block of at most 14 products is summed and reduced alone, so that blocks overlap in time.
// Their residues are added up in Y6 and Y7, which is exact for any slice that fits in memory.
TEXT ·dotAVX2(SB), NOSPLIT, $0-64
	LOAD_RING
	MOVQ   a_base+16(FP), SI
	MOVQ   a_len+24(FP), CX
	MOVQ   b_base+40(FP), BX
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7

block:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	MOVQ   $7, DX

pair:
	CMPQ CX, $2
	JLT  last
	PRODUCT(0, Y0, Y1)
	PRODUCT(64, Y4, Y5)
	ADDQ $128, SI
	ADDQ $128, BX
	SUBQ $2, CX
	DECQ DX
	JNZ  pair
	JMP  gathered

last:
	TESTQ CX, CX
	JZ    gathered
	PRODUCT(0, Y0, Y1)
	XORQ  CX, CX

gathered:
	VADDPD  Y4, Y0, Y0
	VADDPD  Y5, Y1, Y1
	REDUCE(Y0, Y1)
	VADDPD  Y0, Y6, Y6
	VADDPD  Y1, Y7, Y7
	TESTQ   CX, CX
	JNZ     block
	REDUCE(Y6, Y7)
	MOVQ    out+8(FP), DI
	VMOVUPD Y6, 0(DI)
	VMOVUPD Y7, 32(DI)
	VZEROUPPER
	RET

// DIGIT adds one of the four digits in Y8 times its entry of the table to two registers.
#define DIGIT(lanes, offset, lo, hi) \
	VPERMPD     $lanes, Y8, Y2; \
	VFMADD231PD offset(BX), Y2, lo; \
	VFMADD231PD (offset+32)(BX), Y2, hi

// func digitsAVX2(r *Ring, out *Vector, words []big.Word, table []Vector)
TEXT ·digitsAVX2(SB), NOSPLIT, $0-64
	LOAD_RING
	MOVQ   words_base+16(FP), SI
	MOVQ   words_len+24(FP), CX
	MOVQ   table_base+40(FP), BX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5

word:
	SUBQ      $1, CX
	JCS       done
	VPMOVZXWD (SI), X8
	VCVTDQ2PD X8, Y8
	DIGIT(0x00, 0, Y0, Y1)
	DIGIT(0x55, 64, Y4, Y5)
	DIGIT(0xaa, 128, Y0, Y1)
	DIGIT(0xff, 192, Y4, Y5)
	ADDQ      $8, SI
	ADDQ      $256, BX
	JMP       word

done:
	VADDPD Y4, Y0, Y0
	VADDPD Y5, Y1, Y1
	REDUCE(Y0, Y1)
	MOVQ   out+8(FP), DI
	STORE(DI)
	VZEROUPPER
	RET
