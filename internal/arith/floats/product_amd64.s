//go:build !purego

#include "textflag.h"

// The number of each of the eight columns of a tile.
DATA columns<>+0(SB)/8, $0
DATA columns<>+8(SB)/8, $1
DATA columns<>+16(SB)/8, $2
DATA columns<>+24(SB)/8, $3
DATA columns<>+32(SB)/8, $4
DATA columns<>+40(SB)/8, $5
DATA columns<>+48(SB)/8, $6
DATA columns<>+56(SB)/8, $7
GLOBL columns<>(SB), RODATA|NOPTR, $64

// A row of the tile takes two registers, so its four rows are Y0 to Y7. Y8 and Y9 hold a row of b.
// Y12 and Y13 mask the columns that exist: the others are neither read nor written.

// AT_MOST_LAST sets a register to a row's number, or to that of the last row, in DX, if that is less.
#define AT_MOST_LAST(row, into) \
	MOVQ    $row, into; \
	CMPQ    into, DX; \
	CMOVQGT DX, into

// ADD_PRODUCTS adds an entry of a times the row of b to a row of the tile, with one rounding in each lane.
#define ADD_PRODUCTS(entry, lo, hi) \
	VBROADCASTSD entry, Y10; \
	VFMADD231PD  Y8, Y10, lo; \
	VFMADD231PD  Y9, Y10, hi

// STORE_WHOLE writes a row of the tile to that of out with the given number.
#define STORE_WHOLE(row, lo, hi) \
	IMULQ   R8, row; \
	VMOVUPD lo, 0(DI)(row*8); \
	VMOVUPD hi, 32(DI)(row*8)

// STORE_MASKED does so for only the columns that exist, which is slower.
#define STORE_MASKED(row, lo, hi) \
	IMULQ      R8, row; \
	VMASKMOVPD lo, Y12, 0(DI)(row*8); \
	VMASKMOVPD hi, Y13, 32(DI)(row*8)

// func tileAVX2(out, a, b *float64, outStride, aStride, bStride, rows, cols, n int)
TEXT ·tileAVX2(SB), NOSPLIT, $0-72
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ outStride+24(FP), R8
	MOVQ aStride+32(FP), R9
	MOVQ bStride+40(FP), R10
	MOVQ n+64(FP), CX

	// AX and R11 to R13 number the four rows. A row that does not exist repeats the last one that does.
	MOVQ rows+48(FP), DX
	DECQ DX
	XORQ AX, AX
	AT_MOST_LAST(1, R11)
	AT_MOST_LAST(2, R12)
	AT_MOST_LAST(3, R13)

	// A column exists if cols is greater than its number.
	MOVQ         cols+56(FP), DX
	VMOVQ        DX, X10
	VPBROADCASTQ X10, Y10
	VPCMPGTQ     columns<>+0(SB), Y10, Y12
	VPCMPGTQ     columns<>+32(SB), Y10, Y13

	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7

next:
	VMASKMOVPD 0(BX), Y12, Y8
	VMASKMOVPD 32(BX), Y13, Y9
	ADD_PRODUCTS((SI), Y0, Y1)
	ADD_PRODUCTS((SI)(R11*8), Y2, Y3)
	ADD_PRODUCTS((SI)(R12*8), Y4, Y5)
	ADD_PRODUCTS((SI)(R13*8), Y6, Y7)
	LEAQ       (SI)(R9*8), SI
	LEAQ       (BX)(R10*8), BX
	DECQ       CX
	JNZ        next

	CMPQ DX, $8
	JLT  narrow
	STORE_WHOLE(AX, Y0, Y1)
	STORE_WHOLE(R11, Y2, Y3)
	STORE_WHOLE(R12, Y4, Y5)
	STORE_WHOLE(R13, Y6, Y7)
	VZEROUPPER
	RET

narrow:
	STORE_MASKED(AX, Y0, Y1)
	STORE_MASKED(R11, Y2, Y3)
	STORE_MASKED(R12, Y4, Y5)
	STORE_MASKED(R13, Y6, Y7)
	VZEROUPPER
	RET
