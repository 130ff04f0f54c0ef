import { AreaSeries, createChart, type ISeriesApi, LineType, type UTCTimestamp } from "lightweight-charts";
import { useEffect, useRef } from "preact/hooks";
import type { Price, Print } from "../generated/types";
import { header } from "../live/state";
import { decimalText } from "../text/amounts";
import { price, timeOfDay } from "../text/format";
import { t } from "../text/translate";
import { colour, dark } from "../ui/theme";

const REDRAW_MS = 500;

/** Adjusts a price for later corporate actions, so that a split does not look like a crash. */
function adjustedPrice({ symbol, number, price, corrected }: Print): number {
  return (header.peek()?.clearing.rescalings ?? [])
    .filter((rescaling) => rescaling.symbol === symbol && number <= rescaling.trade)
    .reduce((value, { before, after }) => (value * Number(after)) / Number(before), Number(corrected?.price ?? price));
}

/** The last sale, second by second. Floats are good enough to draw with. */
export function PriceChart({ prints, tick }: { prints: Print[]; tick: Price }) {
  const frame = useRef<HTMLDivElement>(null);
  const latest = useRef(prints);
  latest.current = prints;
  const isDark = dark.value;

  useEffect(() => {
    if (!frame.current) return;
    const clockAt = new Map<number, number>();
    const label = (second: number) => timeOfDay(clockAt.get(second) ?? 0);
    const chart = createChart(frame.current, {
      autoSize: true,
      handleScale: false,
      handleScroll: false,
      layout: {
        background: { color: "transparent" },
        textColor: colour("--muted"),
        fontSize: 11,
        attributionLogo: false,
      },
      grid: { vertLines: { visible: false }, horzLines: { color: colour("--line-soft") } },
      rightPriceScale: { borderVisible: false },
      timeScale: {
        borderVisible: false,
        timeVisible: true,
        minBarSpacing: 0.1,
        fixLeftEdge: true,
        fixRightEdge: true,
        tickMarkFormatter: label,
        tickMarkMaxCharacterLength: 14,
      },
      localization: { locale: "en-CA", timeFormatter: label },
    });
    const series: ISeriesApi<"Area"> = chart.addSeries(AreaSeries, {
      lineType: LineType.WithSteps,
      lineWidth: 2,
      lineColor: colour("--accent"),
      topColor: colour("--accent-wash"),
      bottomColor: "transparent",
      priceFormat: {
        type: "custom",
        minMove: Number(tick),
        formatter: (value: number) => price(decimalText(value * 10_000)),
      },
    });

    let drawn: Print[] | null = null;
    let drawnUnder = header.peek();
    function draw() {
      if (drawn === latest.current && drawnUnder === header.peek()) return;
      drawn = latest.current;
      drawnUnder = header.peek();
      const sales = new Map<number, number>();
      clockAt.clear();
      for (const print of drawn.filter(({ sets_last, corrected }) => sets_last && corrected?.quantity !== 0)) {
        sales.set(Math.floor(print.at / 1_000), adjustedPrice(print));
        clockAt.set(Math.floor(print.at / 1_000), print.time);
      }
      series.setData([...sales].map(([second, value]) => ({ time: second as UTCTimestamp, value })));
      chart.timeScale().fitContent();
    }
    draw();
    const timer = setInterval(draw, REDRAW_MS);
    return () => {
      clearInterval(timer);
      chart.remove();
    };
  }, [isDark, tick]);

  return (
    <div class="price-chart" ref={frame} role="img" aria-label={t("The last sale over time")}>
      {!prints.some(({ sets_last }) => sets_last) && <p class="empty">{t("No sale yet.")}</p>}
    </div>
  );
}
