# Poisk runs this itself, through the manifest's "build". Add your files to SOURCES.
SOURCES = solver.c

# Without fused multiply-add, so that every build gives the same counts.
solver: $(SOURCES) poisk.h
	$(CC) -O2 -ffp-contract=off -o solver $(SOURCES) -lm
