/** A fill is highlighted for a moment where its order was on the ladder, to show the order of allocation. */

import type { Print } from "../generated/types";

export interface Flash {
  print: Print;
  /** Its place among the fills of one incoming order, from 1, and how many those are. */
  turn: number;
  turns: number;
  /** When the highlight began. Playback leaves this out, and the highlight then stays. */
  born?: number;
  /** Marks a fill that another rule set would not make. */
  marked?: boolean;
}

export const TURN_MS = 220;
export const MOST_TURNS = 8;
const LIFE_MS = 2_000;
const MOST_FLASHES = 24;

export function isOver({ born, turn }: Flash): boolean {
  return born !== undefined && performance.now() - born > LIFE_MS + Math.min(turn, MOST_TURNS) * TURN_MS;
}

export function flashesFor(prints: Print[], earlier: Flash[]): Flash[] {
  const sweeps = new Map<string, Print[]>();
  for (const print of prints.filter(({ corrected }) => !corrected).slice(-MOST_FLASHES)) {
    const incoming = print.incoming && (print.incoming === "buy" ? print.buyer : print.seller);
    const sweep = `${print.at} ${print.venue} ${print.incoming} ${incoming}`;
    sweeps.set(sweep, [...(sweeps.get(sweep) ?? []), print]);
  }
  const born = performance.now();
  const fresh = [...sweeps.values()].flatMap((sweep) =>
    sweep.map((print, index) => ({ print, turn: index + 1, turns: sweep.length, born })),
  );
  return [...earlier.filter((flash) => !isOver(flash)), ...fresh].slice(-MOST_FLASHES);
}

export function isOddLot({ print }: Flash): boolean {
  return print.rule.startsWith("odd_lot");
}
