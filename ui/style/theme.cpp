#include "ui/style/theme.h"

#include <QApplication>
#include <QFile>
#include <QPalette>
#include <QToolTip>

#include <array>

namespace railsback {

namespace {

Theme active = Theme::Dark;
double activeTextScale = 1;

struct Swatch {
    const char* name;
    QRgb dark;
    QRgb light;
};

/// In the order of Ink.
constexpr std::array<Swatch, 13> swatches{{{"text", 0xe8ebf0, 0x1b2029},
                                           {"muted", 0x9aa4b2, 0x596373},
                                           {"rule", 0x313844, 0xd5d9e0},
                                           {"panel", 0x1c2028, 0xffffff},
                                           {"ground", 0x12151a, 0xeef0f3},
                                           {"accent", 0xf2b650, 0xa85f00},
                                           {"blue", 0x62aef0, 0x1b68b8},
                                           {"violet", 0xb797f5, 0x7346c4},
                                           {"teal", 0x62d0bd, 0x08806f},
                                           {"rose", 0xf08fb8, 0xb83272},
                                           {"good", 0x5ecb8c, 0x1a7f47},
                                           {"doubt", 0xf2994a, 0xb85400},
                                           {"bad", 0xf57373, 0xc22f2f}}};

QPalette paletteOfTheme() {
    const bool dark = active == Theme::Dark;
    QPalette palette(dark ? QColor(0x282e38) : QColor(0xfafbfc), colourOf(Ink::Ground));
    for (const QPalette::ColorRole role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText,
                                           QPalette::ToolTipText, QPalette::HighlightedText}) {
        palette.setColor(role, colourOf(Ink::Text));
        palette.setColor(QPalette::Disabled, role, tintOf(Ink::Muted, 0.6));
    }
    palette.setColor(QPalette::Base, colourOf(Ink::Panel));
    palette.setColor(QPalette::AlternateBase, dark ? QColor(0x191d24) : QColor(0xf5f6f8));
    palette.setColor(QPalette::ToolTipBase, colourOf(Ink::Panel));
    palette.setColor(QPalette::PlaceholderText, colourOf(Ink::Muted));
    palette.setColor(QPalette::Highlight, dark ? QColor(0x5c4a26) : QColor(0xf6dcae));
    palette.setColor(QPalette::Link, colourOf(Ink::Accent));
    return palette;
}

QString styleSheetOfTheme() {

    QFile file(":/style.qss");
    QString sheet = file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
    for (std::size_t i = 0; i < swatches.size(); ++i) {
        sheet.replace(QString("@") + swatches.at(i).name, colourOf(static_cast<Ink>(i)).name());
    }
    for (const int pixels : {16, 15, 14}) {
        sheet.replace(QString("font-size: %1px").arg(pixels),
                      QString("font-size:%1px").arg(fontOfSize(pixels).pixelSize()));
    }
    return sheet;
}

void applyFontAndPalette() {
    const QPalette palette = paletteOfTheme();
    QApplication::setFont(fontOfSize(13));
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
}

} // namespace

void scaleText(double factor) {
    activeTextScale = factor;
    applyTheme(active);
}

void applyTheme(Theme theme) {
    active = theme;
    if (qApp->styleSheet().isEmpty()) {
        // A new style, and so the first style sheet, brings back the system's own fonts for menus and lists.
        QApplication::setStyle("Fusion");
        qApp->setStyleSheet(styleSheetOfTheme());
        applyFontAndPalette();
    } else {
        // Existing widgets take up the font and the palette when the style sheet is set.
        applyFontAndPalette();
        qApp->setStyleSheet(styleSheetOfTheme());
    }
}

Theme currentTheme() {
    return active;
}

QColor colourOf(Ink ink, Theme theme) {
    const Swatch& swatch = swatches.at(static_cast<std::size_t>(ink));
    return {theme == Theme::Dark ? swatch.dark : swatch.light};
}

QColor tintOf(Ink ink, double opacity, Theme theme) {
    QColor colour = colourOf(ink, theme);
    colour.setAlphaF(static_cast<float>(opacity));
    return colour;
}

Ink seriesInk(int index) {
    constexpr std::array inks{Ink::Accent, Ink::Blue, Ink::Teal, Ink::Violet, Ink::Rose, Ink::Muted};
    return inks.at(index % inks.size());
}

Ink tuningInk(int index) {
    constexpr std::array others{Ink::Rose, Ink::Text, Ink::Good};
    return index <= 0 ? Ink::Accent : others.at((index - 1) % others.size());
}

QList<QRgb> levelShades() {
    const std::array stops{colourOf(Ink::Panel), colourOf(Ink::Rule), colourOf(Ink::Blue),
                           colourOf(Ink::Accent), colourOf(Ink::Text)};
    QList<QRgb> table;
    for (int level = 0; level < 256; ++level) {
        const QColor& from = stops.at(level / 64);
        const QColor& to = stops.at(level / 64 + 1);
        const auto mix = [&](int a, int b) { return a + (b - a) * (level % 64) / 63; };
        table << qRgb(mix(from.red(), to.red()), mix(from.green(), to.green()), mix(from.blue(), to.blue()));
    }
    return table;
}

QFont fontOfSize(int pixels, QFont::Weight weight) {
    QFont font("Inter");
    font.setStyleHint(QFont::SansSerif);
    font.setPixelSize(static_cast<int>(std::lround(pixels * activeTextScale)));
    font.setWeight(weight);
    return font;
}

} // namespace railsback
