# make [install PREFIX=/usr/local | example | test | header | check-header]

PREFIX ?= /usr/local
CARGO ?= cargo
TARGET_DIR := $(shell $(CARGO) metadata --format-version 1 --no-deps | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')
VERSION := $(shell $(CARGO) pkgid | sed 's/.*[@\#]//')
SHARED := libmindist.$(if $(filter Darwin,$(shell uname)),dylib,so)
LIBRARIES := $(TARGET_DIR)/release
BUILD := $(TARGET_DIR)/capi
STRICT := -Wall -Wextra -Werror -pedantic
HEADER := cbindgen --quiet --config cbindgen.toml ffi/src/lib.rs

.PHONY: all install example test header check-header

all:
	$(CARGO) build --release --package mindist-capi

install: all
	mkdir -p "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(PREFIX)/lib/pkgconfig"
	install -m 644 include/mindist.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 "$(LIBRARIES)/libmindist.a" "$(LIBRARIES)/$(SHARED)" "$(DESTDIR)$(PREFIX)/lib"
	sed 's|@PREFIX@|$(PREFIX)|; s|@VERSION@|$(VERSION)|' mindist.pc.in > "$(DESTDIR)$(PREFIX)/lib/pkgconfig/mindist.pc"

# Installs into the build folder, and builds the example as a user would: through pkg-config.
example:
	$(MAKE) install PREFIX="$(BUILD)" DESTDIR=
	$(CC) -std=c99 $(STRICT) examples/golay.c -o "$(BUILD)/golay" -Wl,-rpath,"$(BUILD)/lib" \
		$$(PKG_CONFIG_PATH="$(BUILD)/lib/pkgconfig" pkg-config --cflags --libs mindist)
	"$(BUILD)/golay"

# Valgrind watches the Rust code as well as the C. It has no AVX-512, hence the native run.
test: example
	$(CXX) -std=c++11 $(STRICT) -Iinclude -x c++ examples/golay.c -x none "$(LIBRARIES)/libmindist.a" -lpthread -ldl -lm -o "$(BUILD)/golay++"
	"$(BUILD)/golay++"
	$(CC) -std=c99 -g $(STRICT) -Iinclude tests/api.c "$(LIBRARIES)/libmindist.a" -lpthread -ldl -lm -o "$(BUILD)/api"
	"$(BUILD)/api"
	valgrind --quiet --error-exitcode=1 --leak-check=full "$(BUILD)/api"

header:
	$(HEADER) --output include/mindist.h

check-header:
	$(HEADER) | diff -u include/mindist.h -
