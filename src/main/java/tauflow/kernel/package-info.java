/** The inner loops, in plain and vector forms that give the same bits. It uses no other package. */
package tauflow.kernel;
