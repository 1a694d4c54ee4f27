/**
 * The failures that a user can fix: in the settings, in the data, or in the memory given. It uses no other package.
 */
package tauflow.error;
