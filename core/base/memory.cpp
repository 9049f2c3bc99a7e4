#include "core/base/memory.h"

#include <cstddef> // defines __GLIBC__

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace railsback {

void keepFreedMemoryForReuse() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

} // namespace railsback
