# Poisk runs this itself, through the manifest's "build". Add your files to SOURCES, a module before its users.
SOURCES = poisk.f90 solver.f90
FC = gfortran

# Without fused multiply-add, so that every build gives the same counts.
solver: $(SOURCES) poisk.h
	$(CC) -O2 -DPOISK_IMPLEMENTATION -x c -c poisk.h -o poisk.o
	$(FC) -O2 -ffp-contract=off -g -o solver $(SOURCES) poisk.o
