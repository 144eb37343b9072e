#pragma once

// Included before Highway by every *_simd.cpp file. On x86 it leaves AVX-512, AVX2 and plain scalar code: the other
// targets would double the build time for processors that few have.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
#endif
