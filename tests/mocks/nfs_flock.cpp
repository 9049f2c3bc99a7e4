// Makes flock() what it is on Linux's NFS and SMB clients: a byte-range lock on the whole file. It then
// collides with SQLite's locks, and an exclusive one needs a descriptor that is open for writing. See flock(2).

#include <fcntl.h>
#include <unistd.h>

namespace {
using RangeLock = struct flock;
} // namespace

extern "C" int flock(int file, int operation) noexcept {
    RangeLock lock{};
    lock.l_type = (operation & LOCK_EX) != 0 ? F_WRLCK : (operation & LOCK_SH) != 0 ? F_RDLCK : F_UNLCK;
    lock.l_whence = SEEK_SET;
    return fcntl(file, (operation & LOCK_NB) != 0 ? F_OFD_SETLK : F_OFD_SETLKW, &lock);
}
