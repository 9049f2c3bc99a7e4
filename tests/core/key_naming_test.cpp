#include "core/recognise/key_naming.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class KeyNamingTest : public QObject {
    Q_OBJECT

    static KeyNaming name(const std::vector<Key>& played, const std::function<double(Key)>& cents) {
        std::vector<Hertz> pitches;
        std::ranges::transform(played, std::back_inserter(pitches), [&](Key key) {
            return transposed(demo("grand").recipe(key).string.firstPartial, Cents{cents(key)});
        });
        return nameKeys(pitches, {});
    }

private slots:
    void aWholeKeyboardGivesItsPitchAway() {
        for (const double pitch : {-140.0, -101.0, -60.0, 0.0, 100.0}) {
            const KeyNaming naming = name(Compass{}.keys(), [=](Key) { return pitch; });
            QVERIFY2(naming.keys == Compass{}.keys(), qPrintable(QString::number(pitch)));
            CHECK_NEAR(naming.pianoPitch.value, pitch - 3, 3);
        }
    }

    void theNamesDoNotHangOnTheExactCosts() {
        std::vector<Hertz> pitches;
        for (const Key key : Compass{}.keys()) {
            const Cents offset{key <= Key{22} ? -150.0 : -70.0};
            pitches.push_back(transposed(demo("grand").recipe(key).string.firstPartial, offset));
        }
        for (const auto cost :
             {&NamingCosts::outsideCost, &NamingCosts::sharedKeyCost, &NamingCosts::samePitch,
              &NamingCosts::otherPitch, &NamingCosts::gapScatter, &NamingCosts::costFromLikelyPitch}) {
            for (const double factor : {0.7, 1.4}) {
                NamingCosts costs;
                costs.*cost *= factor;
                QVERIFY(nameKeys(pitches, {}, {}, standardPitch, costs).keys == Compass{}.keys());
            }
        }
    }

    void twoSlackStringsDoNotRenameTheRest() {
        const std::vector<Key> played = Compass{keys::A0, Key{40}}.keys();
        QVERIFY(name(played, [](Key key) { return key <= Key{22} ? -105 : -20; }).keys == played);
    }

    void admitsThatAFewKeysLeaveTheSemitoneOpen() {
        const std::vector<Key> played{Key{45}, Key{57}, Key{69}};
        for (const double pitch : {-101.0, -55.0, -15.0}) {
            QVERIFY2(name(played, [=](Key) { return pitch; }).ambiguous, qPrintable(QString::number(pitch)));
        }
        QVERIFY(!name(Compass{keys::C6, keys::C8}.keys(), [](Key) { return -15; }).ambiguous);
    }
};

RAILSBACK_TEST(KeyNamingTest)
#include "key_naming_test.moc"
