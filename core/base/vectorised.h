#pragma once

#include <cstddef> // defines __GLIBC__

/// Before a function whose loops gain from wide vectors. It is compiled twice, and the loader takes the AVX2
/// version if the processor has that. Fused multiply-add is not asked for, so both give the same bits.
/// Elsewhere there is one version: the choice needs glibc's loader, it would run before a sanitizer is ready,
/// and MinGW cannot align the stack for AVX.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) &&      \
    !defined(__SANITIZE_THREAD__)
#define RAILSBACK_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define RAILSBACK_VECTORISED
#endif
