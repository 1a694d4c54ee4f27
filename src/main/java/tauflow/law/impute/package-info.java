/** The joint chain that imputes blanks while it fits the models. It may use {@code law} and {@code law.fit}. */
package tauflow.law.impute;
