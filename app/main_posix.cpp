#include "app/program.h"
#include "app/terminal.h"

#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace railsback {

bool isTerminal(std::FILE* stream) {
    return isatty(fileno(stream)) != 0;
}

bool writeTo(std::FILE* stream, const QByteArray& bytes) {
    const auto size = static_cast<std::size_t>(bytes.size());
    return std::fwrite(bytes.constData(), 1, size, stream) == size && std::fflush(stream) == 0;
}

} // namespace railsback

int main(int argc, char** argv) {
#ifdef __GLIBC__
    // Each note's buffers would otherwise go back to the system, and cost a page fault for every page anew.
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
    return railsback::runRailsback(argc, argv);
}
