/** The annotation for members that are public only so that other packages can use them. It uses no other package. */
package tauflow.api;
