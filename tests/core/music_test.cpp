#include "core/theory/hearing.h"
#include "core/theory/key.h"
#include "core/theory/stiff_string.h"
#include "tests/support/suite.h"

using namespace railsback;

class MusicTest : public QObject {
    Q_OBJECT

private slots:
    void namesKeysWithC4InTheMiddle() {
        QCOMPARE(keys::A0.name(), "A0");
        QCOMPARE(Key{61}.name(), "C#4");
        QCOMPARE(Key{59}.name(), "B3");
        QCOMPARE(Compass{}.size(), 88);
        QCOMPARE(Compass::withKeyCount(97)->lowest, keys::C0);
    }

    void tempersEquallyFromTheConcertPitch() {
        CHECK_NEAR(equalTempered(keys::C4).value, 261.6256, 1e-4);
        CHECK_NEAR(equalTempered(keys::A0, Hertz{442}).value, 27.625, 1e-9);
    }

    void invertsTheLawOfPartials() {
        const StiffString string{Hertz{55}, Inharmonicity{4e-4}};
        CHECK_NEAR(string.partial(10).value, 550 * std::sqrt(1.04 / 1.0004), 1e-9);
        CHECK_NEAR(string.partialNumberAt(string.partial(23)), 23, 1e-9);
        CHECK_NEAR(inharmonicityFromTwoPartials(6, string.partial(6), 10, string.partial(10)).value, 4e-4,
                   1e-12);
    }

    void weighsAsTheStandardsTable() {
        CHECK_NEAR(aWeighting(Hertz{100}).value, -19.1, 0.1);
        CHECK_NEAR(aWeighting(Hertz{1000}).value, 0, 0.01);
        CHECK_NEAR(aWeighting(Hertz{10000}).value, -2.5, 0.1);
    }
};

RAILSBACK_TEST(MusicTest)
#include "music_test.moc"
