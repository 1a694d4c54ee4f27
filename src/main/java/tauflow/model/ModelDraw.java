package tauflow.model;

/**
 * One posterior draw of one model. Only the model that made it can read it.
 *
 * @param trees packed forests; empty for a model without trees
 * @param sigma the errors' scale in the response's units; 1 for a binary response
 */
public record ModelDraw(byte[] trees, double[] coefficients, double sigma) {}
