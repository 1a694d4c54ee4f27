package tauflow.draft;

import java.util.Locale;
import java.util.regex.Pattern;
import tauflow.cohort.Template;

/**
 * What a name or a label says, where the values leave a tie. A name that is missing here costs the user a question, so
 * the lists need not grow.
 */
enum Hint {
    ID("\\bid\\b|(subj|pat|pt|rand|new)id$|^(hhidpn|seqn|idauniq|subject|person|patient|participant)$"),
    WAVE("wave|visit|round|period|occasion|^(t|k|t 0|t ?start|start|event name|redcap event name)$"),
    TIME("time|\\b(days?|weeks?|months?|years?|yrs|fu|fup|dt|t|exit|stop)\\b|^fu(yrs|days)|date|follow ?up|permth"),
    /** The usual names for the whole of follow-up. */
    FOLLOW_UP("^(s|fu|surv|survival|os|obs)? ?(time|days|months|years|yrs)$|^(t|exit|follow ?up)$"),
    ENTRY("^year$|entry|enrol|random|baseline|index|start|diag"),
    BIRTH("birth|\\b(dob|born)\\b"),
    DEATH("dead(?!line)|death|deceas|\\bdied|(?<!wi|brea)dth|\\bmort(al|stat|\\b)"),
    ALIVE("alive\\b|^living$"),
    /** Someone else's death, its cause, and another kind of status are not a person's vital status. */
    OTHERS("spous|partner|mother|father|parent|famil|cause|reason|marital|mstat|smok|employ|perform"),
    STATUS("stat(us)?$|^(event|delta|fail|failure|vital)$"),
    CENSORING("\\b(cens|cnsr|censor|censored|censoring)\\b"),
    DROPOUT("drop|\\b(lost|ltfu|inw|censor\\w*|unknown|dk)\\b|withdr"),
    /** What cohorts record at entry. */
    BACKGROUND("^(r|ra|ind)? ?(age|sex|gender|male|female|educ|edyrs|race|ethnic|school|smok|exercise|activ)"),
    LATER(
            "^post|\\b(post|after|final|last|next|lead|change|chg|complete)\\b|wtresp|\\b(wgt|pweight|ipw)\\b|sampl\\w* ?weight"),
    NOMINAL("^(r|ra)? ?(race|ethnic\\w*|marital|inst|cent(er|re)|site|region|country)$|type$"),
    BASELINE("^bas(e|val)|\\b(base|baseline|bl|pre)\\b|^entry"),
    CONTROL(
            "^(placebo|control|cont|ctrl|none|no|never|obs|observation|usual( care)?|standard|untreated|sham)$|^no[nt]? ");

    private static final Pattern BETWEEN_WORDS =
            Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");

    private final Pattern pattern;

    Hint(String regex) {
        pattern = Pattern.compile(regex);
    }

    /** It is sought in the name's words, so {@code doDth} is read as "do dth". */
    boolean in(String name) {
        return inWords(words(name));
    }

    boolean inWords(String words) {
        return pattern.matcher(words).find();
    }

    static String words(String name) {
        return String.join(" ", BETWEEN_WORDS.split(name.replace(Template.WAVE, " ")))
                .strip()
                .toLowerCase(Locale.ROOT);
    }
}
