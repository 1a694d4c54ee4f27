/**
 * What differs between Linux, macOS and Windows.
 * It uses only the JDK.
 */
package tauflow.platform;
