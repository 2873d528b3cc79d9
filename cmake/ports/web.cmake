# WebAssembly, with the Emscripten whose folder the variable EMSCRIPTEN names.
if(NOT EMSCRIPTEN_FOLDER)
    set(EMSCRIPTEN_FOLDER "$ENV{EMSCRIPTEN}" CACHE PATH "Where Emscripten is")
endif()
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES EMSCRIPTEN_FOLDER)
include("${EMSCRIPTEN_FOLDER}/cmake/Modules/Platform/Emscripten.cmake")

# CMake cannot read the size of a type out of a linked program, and linking is slow.
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

# Every browser since March 2023 has WebAssembly's own exceptions and vectors.
set(CMAKE_C_FLAGS_INIT "-fwasm-exceptions -msimd128 -sSUPPORT_LONGJMP=0")
set(CMAKE_CXX_FLAGS_INIT "${CMAKE_C_FLAGS_INIT}")
# The code is optimised as it is compiled. Above -O1, the link would run Binaryen, of which
# conda-forge's is too old. The stack is Linux's, and the heap grows to 2 GB.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-O1 -Wl,--strip-all -Wno-version-check -sASSERTIONS=0 \
-sSTACK_SIZE=8MB -sALLOW_MEMORY_GROWTH")

include("${CMAKE_CURRENT_LIST_DIR}/cross.cmake")
