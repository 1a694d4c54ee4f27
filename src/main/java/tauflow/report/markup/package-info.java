/**
 * HTML and SVG in which text is always escaped. It uses no other package.
 */
package tauflow.report.markup;
