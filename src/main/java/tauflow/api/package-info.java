/** The mark of what is public only to cross a package. It uses no other package. */
package tauflow.api;
