const [WIDTH, LABELS, BAR, ROW, TOP] = [800, 430, 320, 28, 40];
const [LOWEST, HIGHEST] = [0.5, 12];

const xOf = (ratio) => (LABELS + (BAR * Math.log(ratio / LOWEST)) / Math.log(HIGHEST / LOWEST)).toFixed(1);

/** Bars of how many times faster, on a log scale, as SVG. */
export function drawChart(bars) {
  const bottom = TOP + bars.length * ROW;
  const grid = [1, 2, 5, 10].map(
    (ratio) => `<path d="M${xOf(ratio)} ${TOP - 4}V${bottom}" stroke="${ratio === 1 ? '#555' : '#ddd'}"/>
<text x="${xOf(ratio)}" y="${bottom + 16}" text-anchor="middle" fill="#555">${ratio}×</text>`,
  );
  const rows = bars.map(({ label, ratio, text }, index) => {
    const y = TOP + index * ROW + ROW / 2;
    return `<text x="${LABELS}" y="${y + 4}" text-anchor="end">${label.replaceAll('`', '')}</text>
<path d="M${xOf(1)} ${y}H${xOf(ratio)}" stroke="#2a6fb0" stroke-width="16"/>
<text x="${xOf(Math.max(ratio, 1))}" dx="6" y="${y + 4}">${text}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 28}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22" font-size="14" font-weight="bold">Times faster than better-sqlite3 (log scale)</text>
${[...grid, ...rows].join('\n')}
</svg>
`;
}
