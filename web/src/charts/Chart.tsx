import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import { figure } from "../figures";
import { isDark } from "../preferences";
import { same } from "../room/merge";
import { awaitTurn } from "../room/turns";
import { colourOf, type Plotted, plotOptions, type SeriesStyle } from "./plot";

export interface Series extends SeriesStyle {
  /** One for each x. A gap is `null`. */
  values: (number | null | undefined)[];
}

export interface ChartProps extends Plotted {
  title: string;
  /** In rising order. */
  x: number[];
  series: Series[];
  /** In rem. Without it, the charts of a column share the height that is left. */
  height?: number;
  /** Show each series' value at the marker or the end, and not only under the cursor. */
  showsLatest?: boolean;
  /** Key the series by their lines alone, since the screen names them elsewhere. */
  hidesNames?: boolean;
}

/** How many of the first points a logarithmic axis has no place for. */
function unplotted({ x, xAxis }: ChartProps): number {
  return xAxis?.log ? x.filter((at) => at <= 0).length : 0;
}

function columns(props: ChartProps): uPlot.AlignedData {
  const { x, series, yAxis } = props;
  const drawable = (value?: number | null) => {
    if (value == null || !Number.isFinite(value)) return null;
    return !yAxis?.log || value > 0 ? value : (yAxis.zeroAt ?? null);
  };
  const first = unplotted(props);
  return [x.slice(first), ...series.map(({ values }) => values.slice(first).map(drawable))];
}

export function Chart(props: ChartProps) {
  const { title, x, series, xAxis, yAxis, height, marker } = props;
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const latest = useRef(props);
  latest.current = props;
  const [pointed, setPointed] = useState<number>();

  // uPlot cannot change these once it is made.
  const looks = JSON.stringify([
    isDark.value,
    series.map(({ label, colour, draw }) => [label, colour, draw]),
    [xAxis, yAxis].map((axis) => [axis?.label, axis?.log, axis?.hidden]),
  ]);
  useLayoutEffect(() => {
    const element = holder.current as HTMLDivElement;
    const observer = new ResizeObserver(() => {
      const size = { width: element.clientWidth, height: element.clientHeight };
      const options = plotOptions(() => latest.current, setPointed);
      plot.current?.destroy();
      plot.current = new uPlot({ ...options, ...size }, columns(latest.current), element);
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.current?.destroy();
      plot.current = null;
    };
  }, [looks]);
  const redraw = useMemo(() => {
    let drawn: unknown;
    return () => {
      const { marker, xAxis, yAxis } = latest.current;
      const data = columns(latest.current);
      const picture = [data, marker, xAxis?.min, xAxis?.max, yAxis?.min, yAxis?.max];
      if (!same(picture, drawn)) plot.current?.setData(data);
      drawn = picture;
    };
  }, []);
  useLayoutEffect(() => awaitTurn(redraw), [props]);

  const last = marker === undefined ? x.length - 1 : x.findLastIndex((at) => at <= marker);
  const index =
    pointed === undefined ? (props.showsLatest ? last : -1) : pointed + unplotted(props);
  return (
    <figure
      class={xAxis?.hidden ? "chart" : "chart with-scale"}
      style={height ? { flex: "none", height: `${height}rem` } : undefined}
    >
      <figcaption>
        <span class="chart-title">{title}</span>
        <span class="chart-keys">
          {series.map((one, order) => {
            const value = one.values[index];
            return (
              <span key={one.label} class="chart-key">
                {(series.length > 1 || props.hidesNames) && (
                  <>
                    <i class={one.draw} style={{ color: `var(${colourOf(one, order)})` }} />
                    <span class={props.hidesNames ? "unseen" : undefined}>{one.label}</span>
                  </>
                )}
                {value != null && <b>{(yAxis?.format ?? figure)(value)}</b>}
              </span>
            );
          })}
        </span>
      </figcaption>
      <div ref={holder} class="chart-plot" role="img" aria-label={`Chart: ${title}`} />
    </figure>
  );
}
