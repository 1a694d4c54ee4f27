/**
 * Which settings and rules have a meaning for a question, and which of them have no effect. It may use {@code question}
 * and all that it uses.
 */
package tauflow.question.review;
