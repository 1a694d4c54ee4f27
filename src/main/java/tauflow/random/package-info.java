/** Random streams that are named by what they are for, and hashes of data. It uses no other package. */
package tauflow.random;
