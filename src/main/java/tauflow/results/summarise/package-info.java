/**
 * Turns posterior draws into a summary, with its checks and warnings. A warning names the setting to change, so the
 * checks read the settings. It may use {@code results}, {@code analysis} and what they use, and fits nothing.
 */
package tauflow.results.summarise;
