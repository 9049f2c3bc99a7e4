#include "tests/support/parsers.h"

#include <QCoreApplication>
#include <QDir>

#include <cstdio>

namespace {
std::function<bool(const QByteArray&)> chosenParser;
}

/// With --parser=NAME, puts that parser's samples into corpus/NAME. Without it, lists the parsers.
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    static const QCoreApplication application(*argc, *argv);
    const std::vector<railsback::test::Parser> parsers = railsback::test::allParsers();
    for (const railsback::test::Parser& parser : parsers) {
        if (QCoreApplication::arguments().contains("--parser=" + parser.name)) {
            QDir().mkpath("corpus/" + parser.name);
            for (qsizetype i = 0; i < parser.samples.size(); ++i) {
                if (QFile file("corpus/" + parser.name + "/sample-" + QString::number(i));
                    file.open(QIODevice::WriteOnly)) {
                    file.write(parser.samples[i]);
                }
            }
            chosenParser = parser.read;
            return 0;
        }
    }
    for (const railsback::test::Parser& parser : parsers) {
        std::puts(parser.name.constData());
    }
    std::exit(0);
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    chosenParser(QByteArray(data, static_cast<qsizetype>(size)));
    return 0;
}
