/**
 * The command line's entry point. Its deprecated classes are adapters for release 0.2. It may use every other package.
 */
package tauflow.cli;
