# `make` builds the library and `decode`; `make example` runs a receiver's loop.
CFLAGS ?= -O3 -std=c99 -Wall -Wextra
OBJECTS = nbldpc.o nbldpc_codes.o

.PHONY: all example clean

all: decode libnbldpc.a

$(OBJECTS): nbldpc.h nbldpc_lists.h nbldpc_codes.h

libnbldpc.a: $(OBJECTS)
	$(AR) rcs $@ $^

decode: decode.c libnbldpc.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

receiver: examples/receiver.c libnbldpc.a
	$(CC) $(CFLAGS) $(LDFLAGS) -I. -o $@ $^ -lm

example: receiver
	./receiver

clean:
	rm -f $(OBJECTS) libnbldpc.a decode receiver
