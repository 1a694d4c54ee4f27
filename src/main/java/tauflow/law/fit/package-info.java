/**
 * The table of models: each one's rows, predictors and family, and the law that a posterior draw of them gives. It may
 * use {@code law}, {@code bart} and {@code linear}.
 */
package tauflow.law.fit;
