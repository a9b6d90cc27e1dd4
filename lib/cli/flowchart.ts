// Flowcharts for Mermaid: https://mermaid.js.org/syntax/flowchart.html
import type { ColumnRef, JsonShape, JsonValue, Lineage, ResultColumn } from '../index.js';
import { displayName } from '../sql/sql-words.js';
import { displayRef } from '../tools/wording/schema-wording.js';
import { MAY_BE_MORE, STORES_NOTHING } from './lineage-summary.js';
import { quoted } from './mermaid.js';

interface Box {
  title: string;
  /** The id of each node, by a key of the caller's. */
  nodes: Map<string | number, { id: string; label: string }>;
}

/** Boxes of nodes, with arrows between them. Ids are made up, so that a name is only ever a label. */
class Flowchart {
  readonly #boxes = new Map<string, Box>();
  readonly #arrows: string[] = [];
  #nodeCount = 0;

  node(box: string, title: string, key: string | number, label: string): string {
    const nodes: Box['nodes'] = this.#boxes.get(box)?.nodes ?? new Map();
    this.#boxes.set(box, { title, nodes });
    const node = nodes.get(key) ?? { id: `n${++this.#nodeCount}`, label };
    nodes.set(key, node);
    return node.id;
  }

  /** A table that is both read and written has a box on each side. */
  column(side: 'source' | 'target', { database, table, column }: ColumnRef): string {
    const title = database === 'main' ? table : `${database}.${table}`;
    return this.node(JSON.stringify([side, database, table]), title, column, column);
  }

  arrow(from: string, to: string, isDotted = false): void {
    this.#arrows.push(`${from} ${isDotted ? '-.->' : '-->'} ${to}`);
  }

  lines(note?: string): string[] {
    const boxes = [...this.#boxes.values()].flatMap(({ title, nodes }, index) => [
      `subgraph b${index + 1} [${quoted(title)}]`,
      ...[...nodes.values()].map(({ id, label }) => `  ${id}[${quoted(label)}]`),
      'end',
    ]);
    const body = [...boxes, ...this.#arrows, ...(note ? [`note[${quoted(note)}]`] : [])];
    return ['flowchart LR', ...body.map((line) => `  ${line}`)];
  }
}

/** Each part of a JSON value, with the step to it as a path spells it. */
function partsOf(shape: JsonShape | null): [step: string, part: JsonValue][] {
  if (shape?.kind === 'object') return shape.fields.map(({ name, value }) => [`.${displayName(name)}`, value]);
  if (shape?.kind === 'tuple') return shape.items.map((item, index) => [`[${index}]`, item]);
  return shape && 'item' in shape ? [['[*]', shape.item]] : [];
}

/** An arrow is solid from a value's origin, and dotted from a column that it is computed from. */
export function drawResults(columns: readonly ResultColumn[]): string[] {
  const chart = new Flowchart();
  let count = 0;
  const draw = (path: string, { origin, sources, json }: ResultColumn | JsonValue): void => {
    const parts = partsOf(json);
    // A value with parts is drawn only for what they leave out, such as the column that orders an array.
    const ofParts = new Set(parts.flatMap(([, part]) => part.sources.map(displayRef)));
    const from = sources.filter((each) => !ofParts.has(displayRef(each))).map((each) => chart.column('source', each));
    if (parts.length === 0 || from.length > 0) {
      const id = chart.node('result', 'result', count++, path);
      const originId = origin && chart.column('source', origin);
      for (const each of from) chart.arrow(each, id, each !== originId);
    }
    for (const [step, part] of parts) draw(path + step, part);
  };
  for (const column of columns) draw(column.name, column);
  return chart.lines();
}

export function drawLineage({ targets, complete }: Lineage, nameOf: (index: number) => string): string[] {
  const chart = new Flowchart();
  for (const target of targets) {
    const from = [
      ...target.sources.map((source) => chart.column('source', source)),
      ...target.parameters.map((index) => chart.node('parameters', 'parameters', index, nameOf(index))),
    ];
    const id = chart.column('target', target);
    for (const each of from) chart.arrow(each, id);
  }
  if (!complete) return chart.lines(MAY_BE_MORE);
  return chart.lines(targets.length === 0 ? STORES_NOTHING : undefined);
}
