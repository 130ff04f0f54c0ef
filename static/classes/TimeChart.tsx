import { duration } from "../text/format";

export interface Line {
  label: string;
  /** The round's milliseconds and a figure, which is null where there was none. */
  points: [number, number | null][];
}

const SIZE = 100;

/** One or two lines over the round's time. The second is dashed. */
export function TimeChart({ title, lines, show }: { title: string; lines: Line[]; show: (figure: number) => string }) {
  const all = lines.flatMap(({ points }) => points);
  const figures = all.flatMap(([, figure]) => figure ?? []);
  const [least, most] = figures.length ? [Math.min(...figures), Math.max(...figures)] : [0, 0];
  const [start, end] = [all[0]?.[0] ?? 0, all.at(-1)?.[0] ?? 0];
  const x = (time: number) => (SIZE * (time - start)) / (end - start || 1);
  const y = (figure: number) => (most > least ? SIZE - (SIZE * (figure - least)) / (most - least) : SIZE / 2);
  const path = ({ points }: Line) =>
    points
      .map(([time, figure], index) =>
        figure === null ? "" : `${points[index - 1]?.[1] == null ? "M" : "L"}${x(time)},${y(figure)}`,
      )
      .join("");
  return (
    <figure class="time-chart">
      <figcaption>
        <b>{title}</b>
        {lines.length > 1 &&
          lines.map(({ label }, index) => (
            <span key={label} class={`key line-${index}`}>
              {label}
            </span>
          ))}
      </figcaption>
      <div class="scale">
        <span>{show(most)}</span>
        <span>{show(least)}</span>
      </div>
      <svg viewBox={`0 0 ${SIZE} ${SIZE}`} preserveAspectRatio="none" role="img" aria-label={title}>
        <path class="grid" d="M0,0H100M0,50H100M0,100H100" />
        {lines.map((line, index) => (
          <path key={line.label} class={`line-${index}`} d={path(line)} />
        ))}
      </svg>
      <div class="times">
        {[start, (start + end) / 2, end].map((time, index) => (
          <span key={index}>{duration(time)}</span>
        ))}
      </div>
    </figure>
  );
}
