package tauflow.draft;

/** Why a column is no covariate. */
enum Exclusion {
    LATER_WAVE("belongs to a wave after the baseline", true),
    /** The same, of a column that its template stands for, which is not worth listing. */
    IN_TEMPLATE(LATER_WAVE.reason, true),
    FOLLOW_UP("tells how or when follow-up ended", true),
    SUMMARY("summarises later rows", true),
    OUTCOME("restates the outcome", true),
    EXPOSURE("restates the exposure", true),
    BLANK_BY_EXPOSURE("is blank just where the exposure has one value", true),
    AFTER_EXPOSURE("is first measured after the exposure", false),
    FIRST_OUTCOME("repeats the outcome's baseline", false),
    ENTRY("is the time of entry; to adjust for it too, add a copy of it under another name", false),
    TIME("is a time or a date", false),
    UNUSABLE("is constant, mostly blank, or has too many different texts", false),
    DISPUTED("differs between the tables", false),
    UNCONFIRMED("is not known to come before the exposure", false);

    final String reason;
    /** Whether adjusting for it would bias the answer. */
    final boolean harmful;

    Exclusion(String reason, boolean harmful) {
        this.reason = reason;
        this.harmful = harmful;
    }
}
