/** @import {Drawing, ForestPlot, Row} from "./types.js" */
import { BLUE, FONT, GREY, GRID, INK, axisOption } from "./axes.js";

const NARROWEST_IN_COLUMNS = 560;
const LINE = 17;
const GAP = 16;
const TOP = 24;
const AXIS = 26;
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = `bold 13px ${FONT}`;

/**
 * In three columns, or where it is narrow, with each interval under its label and figures.
 * @param {ForestPlot} plot
 * @param {number} width in pixels
 * @returns {Drawing}
 */
export function drawForest(plot, width) {
  const stacked = width < NARROWEST_IN_COLUMNS;
  const figures = widest([plot.heading, ...plot.rows.map((row) => row.figures)]);
  const labels = widest(plot.rows.map((row) => row.label));
  const room = stacked ? Math.max(width / 4, width - figures - 8) : Math.min(labels + 4, (width - figures) * 0.45);
  const [left, right] = stacked ? [10, 10] : [room + GAP, figures + GAP];

  let length = 0;
  const placed = plot.rows.map((row) => {
    const top = length + 5;
    const label = wrap(row.label, room);
    length += label.length * LINE + 10 + (stacked && row.estimate ? 14 : 0);
    return { row, top, label: label.join("\n"), middle: stacked ? length - 10 : top + LINE / 2 };
  });
  const estimated = placed.flatMap(({ row, middle }) => (row.estimate ? [{ row, middle, ...row.estimate }] : []));
  const line = (/** @type {(number[] | null)[]} */ data, /** @type {object} */ lineStyle) => ({
    type: "line",
    data,
    lineStyle,
    symbol: "none",
    silent: true,
  });
  const zero = stacked
    ? estimated.flatMap(({ middle }) => [[0, middle - 8], [0, middle + 9], null])
    : [
        [0, 0],
        [0, length],
      ];
  const option = {
    grid: { left, right, top: TOP, height: length },
    xAxis: { ...axisOption(plot.x, false, stacked ? 4 : 6), splitLine: { show: !stacked, lineStyle: { color: GRID } } },
    yAxis: { type: "value", show: false, inverse: true, min: 0, max: length },
    graphic: [
      text(plot.heading, { right: 0, top: 2 }, false),
      ...placed.flatMap(({ row, top, label }) => [
        text(label, { left: 0, top: TOP + top }, row.strong),
        text(row.figures, { right: 0, top: TOP + top }, row.strong),
      ]),
    ],
    series: [
      {
        type: "scatter",
        z: 3,
        data: estimated.map(({ row, y, middle }) => ({
          value: [y, middle],
          symbol: row.strong ? "diamond" : "circle",
          symbolSize: row.strong ? 14 : 9,
          itemStyle: { color: colour(row), opacity: 1 },
        })),
      },
      line(zero, { color: GREY, width: 1.2, type: "dashed" }),
      ...estimated.map(({ row, low, high, middle }) =>
        line(
          [
            [low, middle],
            [high, middle],
          ],
          { color: colour(row), width: 2 },
        ),
      ),
    ],
  };
  const stops = estimated.map(({ row }, dataIndex) => ({
    seriesIndex: 0,
    dataIndex,
    text: `${row.label}\n${row.figures}`,
  }));
  return { option, stops, height: TOP + length + AXIS, inset: [left, right] };
}

/** @param {Row} row */
function colour(row) {
  return row.strong ? INK : BLUE;
}

/** @param {string[]} texts */
function widest(texts) {
  return Math.max(...texts.map((one) => ruler.measureText(one).width));
}

/**
 * The lines are needed before drawing, as they set the plot's height.
 * @param {string} label
 * @param {number} room
 */
function wrap(label, room) {
  const pieces = label.split(/(?<= )/).flatMap((word) => (widest([word]) > room ? [...word] : [word]));
  const lines = [""];
  for (const piece of pieces) {
    if (widest([(lines[lines.length - 1] + piece).trimEnd()]) > room) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines;
}

/**
 * @param {string} words
 * @param {object} position
 * @param {boolean} strong
 */
function text(words, position, strong) {
  const font = `${strong ? "bold " : ""}13px ${FONT}`;
  return { type: "text", silent: true, ...position, style: { text: words, fill: INK, font, lineHeight: LINE } };
}
