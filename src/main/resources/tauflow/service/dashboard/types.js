// The server's JSON. The plots are the records of tauflow.report.plot.

/** @typedef {{x: number, y: number, low: number, high: number}} Datum */
/** @typedef {{label: string, from?: number, to?: number, whole: boolean}} Axis */
/** @typedef {"LINE" | "TRACE" | "GUIDE" | "BAND" | "DOTS" | "SQUARES" | "BARS" | "OUTLINES"} Mark */
/** @typedef {{name: string, mark: Mark, colour: string, offset: number, data: Datum[]}} Series */
/** @typedef {{kind: "Chart", id: string, title: string, x: Axis, y: Axis, series: Series[]}} Chart */
/** @typedef {{label: string, estimate: Datum | null, figures: string, strong: boolean}} Row */
/** @typedef {{kind: "ForestPlot", id: string, title: string, x: Axis, heading: string, rows: Row[]}} ForestPlot */
/** @typedef {Chart | ForestPlot} Plot */

/** @typedef {{version: number, state: string}} Standing */
/** @typedef {Standing & {head: string[], body: string[], plots: Plot[]}} View */
/**
 * @typedef {Summary & {queued: boolean, submitted_at: string, error?: string, changed: string[],
 *   changes?: {since_version?: number, tau_moved_sds?: number}}} Brief
 */
/** @typedef {Brief & {answer?: Brief}} Listed */
/**
 * @typedef {{answer?: number, newer: Brief[], versions: Brief[], plots: Plot[],
 *   undo?: {position: number, file: string}}} History
 */
/** @typedef {{mean: number, sd: number | null, lower: number | null, upper: number | null}} Estimate */
/**
 * @typedef {Standing & {name: string, draws: number, draws_planned?: number, tau: Estimate | null,
 *   estimand?: {outcome?: string, scale: string, measure?: string}, provenance?: {submitted_at: string}}} Summary
 */

/**
 * @typedef {{key: string, text: string, form: "one" | "several" | "typed", options: {value: string, note: string}[],
 *   taken?: string[], open: boolean}} Question
 */
/** @typedef {{blocks: string[], warnings: string[], refusal?: string}} Trial */
/**
 * @typedef {{text: string, questions: Question[], left_out: string[], cautions: string[], files: number[],
 *   trial?: Trial}} Drafted
 */

/**
 * A point that the pointer or the arrow keys can read out.
 * @typedef {{seriesIndex: number, dataIndex: number, text: string}} Stop
 */
/**
 * A plot as ECharts takes it, with what its surroundings need to know.
 * @typedef {{option: object, stops: Stop[], height?: number, inset?: [number, number]}} Drawing
 */

export {};
