/** @import {Chart, Datum, Drawing, Series} from "./types.js" */
import { axisOption, figure } from "./axes.js";

/** @typedef {(x: number, y: number) => number[]} Place from the axes' units to pixels */

/**
 * @param {Chart} chart
 * @param {number} width in pixels
 * @returns {Drawing}
 */
export function drawChart(chart, width) {
  const layers = chart.series.flatMap((series) => layersOf(series).map((layer) => ({ series, layer })));
  const stops = layers.flatMap(({ series, layer }, seriesIndex) =>
    layer.silent
      ? []
      : series.data.map((datum, dataIndex) => ({ seriesIndex, dataIndex, text: describe(chart, series, datum) })),
  );
  const option = {
    grid: { left: 4, right: 12, top: 8, bottom: 4, containLabel: true },
    xAxis: axisOption(chart.x, false, Math.min(10, Math.max(3, Math.round(width / (chart.x.whole ? 40 : 70))))),
    yAxis: axisOption(chart.y, true, 4),
    series: layers.map(({ layer }, index) => ({ ...layer, z: 2 + index })),
  };
  return { option, stops };
}

/**
 * @param {Series} series
 * @returns {({silent?: boolean} & Record<string, unknown>)[]} ECharts series; a silent one has no read-out
 */
function layersOf(series) {
  const { colour: color, offset, data } = series;
  const points = data.map((datum) => [datum.x + offset, datum.y]);
  const line = (/** @type {object} */ style, /** @type {boolean} */ silent) => ({
    type: "line",
    data: points,
    silent,
    // Unseen until pointed at.
    symbol: "circle",
    symbolSize: 7,
    showAllSymbol: true,
    showSymbol: !silent,
    itemStyle: { color, opacity: 0 },
    emphasis: { itemStyle: { opacity: 1 } },
    lineStyle: { color, ...style },
  });
  const dots = (/** @type {string} */ symbol, /** @type {string} */ fill) => [
    shapes(series, true, (datum, at) => ({
      type: "polyline",
      shape: { points: [at(datum.x + offset, datum.low), at(datum.x + offset, datum.high)] },
      style: { stroke: color, lineWidth: 1.8 },
    })),
    {
      type: "scatter",
      data: points,
      symbol,
      symbolSize: 8,
      itemStyle: { color: fill, borderColor: color, borderWidth: 1.6, opacity: 1 },
    },
  ];
  const bars = (/** @type {object} */ style) =>
    shapes(series, false, ({ x, low, high }, at) => ({
      type: "polygon",
      shape: { points: [at(x - offset, low), at(x - offset, high), at(x + offset, high), at(x + offset, low)] },
      style,
    }));
  switch (series.mark) {
    case "LINE":
      return [line({ width: 1.8 }, true)];
    case "TRACE":
      return [line({ width: 0.9 }, true)];
    case "GUIDE":
      return [line({ width: 1.2, type: "dashed" }, true)];
    case "BAND":
      return [band(series), line({ width: 1.8 }, false)];
    case "DOTS":
      return dots("circle", color);
    case "SQUARES":
      return dots("rect", "#fff");
    case "BARS":
      return [bars({ fill: color })];
    case "OUTLINES":
      return [bars({ fill: "none", stroke: color, lineWidth: 1.5 })];
  }
}

/** @param {Series} series */
function band(series) {
  return shapes(series, true, (datum, at) => {
    if (datum !== series.data[0]) return null;
    const upper = series.data.map(({ x, high }) => at(x, high));
    const lower = series.data.map(({ x, low }) => at(x, low)).reverse();
    return { type: "polygon", shape: { points: [...upper, ...lower] }, style: { fill: series.colour, opacity: 0.2 } };
  });
}

/**
 * @param {Series} series
 * @param {boolean} silent
 * @param {(datum: Datum, at: Place) => object | null} shape
 */
function shapes(series, silent, shape) {
  return {
    type: "custom",
    silent,
    data: series.data.map(({ x, y, low, high }) => [x, high, low, y]),
    encode: { x: 0, y: [1, 2] },
    renderItem: (/** @type {{dataIndex: number}} */ item, /** @type {{coord: (point: number[]) => number[]}} */ api) =>
      shape(series.data[item.dataIndex], (x, y) => api.coord([x, y])),
  };
}

/**
 * @param {Chart} chart
 * @param {Series} series
 * @param {Datum} datum
 */
function describe(chart, series, { x, y, low, high }) {
  const bar = series.mark === "BARS" || series.mark === "OUTLINES";
  const interval = bar || low === high ? "" : ` (${figure(low, chart.y)} to ${figure(high, chart.y)})`;
  // A band may reach between waves only so as to be seen.
  const place = chart.x.whole && !Number.isInteger(x) ? "" : `${chart.x.label}: ${figure(x, chart.x)}`;
  return [series.name, place, `${chart.y.label}: ${figure(y, chart.y)}${interval}`].filter(Boolean).join("\n");
}
