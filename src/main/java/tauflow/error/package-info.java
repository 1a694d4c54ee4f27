/**
 * The failures that a user can mend: in the settings, in the data, or in the memory given. It uses no other package.
 */
package tauflow.error;
