package tauflow.model;

/** What turns a binary model's value into a probability. */
public enum Link {
    PROBIT,
    LOGIT
}
