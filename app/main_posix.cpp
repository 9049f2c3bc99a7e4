#include "app/program.h"
#include "app/terminal.h"

#include <unistd.h>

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

    return railsback::runRailsback(argc, argv);
}
