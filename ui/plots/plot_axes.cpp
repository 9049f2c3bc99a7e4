#include "ui/plots/plot_axes.h"

#include "ui/style/display.h"

#include <qcustomplot.h>

namespace railsback {

namespace {

class KeyTicker : public QCPAxisTicker {
    double getTickStep(const QCPRange& range) override {
        return range.size() > 40 ? 12 : range.size() > 14 ? 3 : 1;
    }
    int getSubTickCount(double /*step*/) override { return 0; }
    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override {
        return display::key(keyAt(tick));
    }
};

class NumberTicker : public QCPAxisTicker {
    QString getTickLabel(double tick, const QLocale& locale, QChar format, int precision) override {
        return QCPAxisTicker::getTickLabel(std::abs(tick) < 1e-12 ? 0 : tick, locale, format, precision)
            .replace('-', QChar(0x2212));
    }
    double getTickStep(const QCPRange& range) override {
        const double rough = range.size() / (tickCount() + 1);
        const double decade = std::pow(10, std::floor(std::log10(rough)));
        return decade * (rough / decade > 5 ? 10 : rough / decade > 2 ? 5 : 2);
    }
};

class DecadeTicker : public QCPAxisTickerLog {
    QString getTickLabel(double tick, const QLocale& locale, QChar format, int precision) override {
        const QString one = display::number(1, 2) + QStringLiteral("·");
        return tick < 0.5 ? display::inharmonicity(Inharmonicity{tick}).remove(one)
                          : QCPAxisTickerLog::getTickLabel(tick, locale, format, precision);
    }
};

} // namespace

void styleAxis(QCPAxis& axis, const Axis& wanted, Theme theme) {
    const bool logarithmic = wanted.kind == Axis::Kind::Logarithmic;
    axis.setScaleType(logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    axis.setTicker(QSharedPointer<QCPAxisTicker>(logarithmic ? new DecadeTicker
                                                 : wanted.kind == Axis::Kind::Keys
                                                     ? static_cast<QCPAxisTicker*>(new KeyTicker)
                                                     : new NumberTicker));
    if (wanted.kind == Axis::Kind::Whole) {
        const auto whole = QSharedPointer<QCPAxisTickerFixed>::create();
        whole->setScaleStrategy(QCPAxisTickerFixed::ssMultiples);
        axis.setTicker(whole);
    }
    axis.setNumberFormat("g");
    axis.setTickLabels(wanted.kind != Axis::Kind::Bare);
    axis.grid()->setVisible(wanted.kind != Axis::Kind::Bare);
    axis.setLabel(wanted.label);
    axis.setLabelFont(fontOfSize(11));
    axis.setTickLabelFont(fontOfSize(11));
    axis.setLabelColor(colourOf(Ink::Muted, theme));
    axis.setTickLabelColor(colourOf(Ink::Muted, theme));
    axis.setLabelPadding(2);
    axis.setPadding(3);
    axis.setBasePen(Qt::NoPen);
    axis.setTickPen(Qt::NoPen);
    axis.setSubTickPen(Qt::NoPen);
    axis.grid()->setPen(QPen(tintOf(Ink::Rule, 0.75, theme), 0));
    axis.grid()->setZeroLinePen(QPen(colourOf(Ink::Rule, theme), 0));
    axis.grid()->setSubGridPen(QPen(tintOf(Ink::Rule, 0.3, theme), 0));
    axis.grid()->setSubGridVisible(logarithmic);
}

} // namespace railsback
