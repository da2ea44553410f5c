# Without fused multiply-add, so that every build gives the same counts.
solver: solver.c poisk.h
	$(CC) -O2 -ffp-contract=off -o solver solver.c -lm
