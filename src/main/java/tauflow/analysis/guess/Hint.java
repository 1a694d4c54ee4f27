package tauflow.analysis.guess;

import java.util.Locale;
import java.util.regex.Pattern;
import tauflow.cohort.Template;

/** What a name or a label suggests. Each pattern is sought in its words, so {@code doDth} is read as "do dth". */
enum Hint {
    ID(
            "\\bid\\b|^(hhidpn|seqn|seqno|mergeid|idauniq|u?subjid|eid|rid|mrn|lopnr|pnr|pidp?|p?idno|ptid|patid|newid|randid)$"
                    + "|^(subject|subj|person|patient|pat|pt|participant|respondent|individual|case|study|record) ?(id|no|nr|num|number)$"
                    + "|^(subject|subj|person|patient|participant|respondent|individual)$"),
    ROW_NUMBER("^(x|v 1|unnamed 0|1|index|row ?(names?|no|number)?|n|no|obs)$"),
    WAVE(
            "^(study |follow ?up |fu |survey |obs ?|a|t ?)?(wave|visit|round|sweep|cycle|year|time|day|month|week|date|period|occasion"
                    + "|time ?point|interval|exam)s?( ?(no|num|number|n|0))?$|^(visit|exam|interview|assessment) ?(date|day|time|month|year|dt)s?$"
                    + "|^[tk]( 0)?$"),
    START("^(t|time)? ?(start|begin)( time| day| date)?$"),
    STOP("^(t|time)? ?(stop|end)( time| day| date)?$"),
    DEATH(
            "dead(?!line)|death|deceas|(?<!stu|reme|bo)died|(?<!wi|brea)dth|\\bmort(al|stat|\\b)|\\b(dod|die|expired|exitus|tod|död)\\b"
                    + "|verstorb|gestorb|d[eé]c[eè]s|d[eé]c[eé]d[eé]|fallec|muert|[oó]bito|overled"),
    /** Someone else's death is an exposure or a covariate like any other. */
    RELATIVE(
            "spous|partner|husband|wife|mother|father|parent|sibling|famil|friend|\\b(fam|fh|sp|mom|dad)\\b|^s (alive|iwstat)"),
    CAUSE("cause|reason|\\b(u?cod|icd)\\b"),
    ALIVE("alive\\b|^(still |is )?living$|^surviv(ed|or|ing|al)( \\d+)?$"),
    STATUS(
            "^((vital|vit|fu|follow ?up|exit|end|final|last|surv|survival|os|patient|life|interview) ?)?(status|stat|event)$"
                    + "|^(delta|d|dc|fail|failed|failure|vital|os)$|iwstat$|^vital"),
    CENSORING("\\b(cens|cnsr|censor|censored|censoring|uncensored)\\b"),
    DROPOUT("drop ?(ped)? ?out|^drop(ped)?$|\\b(lost|ltfu?|lfu|withdr\\w+|attrit\\w*|emigr\\w*|discontinued)\\b"
            + "|^(complete[rd]?|responded|attended|observed|seen|missing|missed|participated|in ?study|inw|retained)$"),
    TIME(
            "(?<!life|full |part |full|part|some)time(?!s)|\\b(days?|months?|weeks?|fu|fup|dt|pyrs?|py|tte|os|pfs|dfs|rfs|exit|end)\\b"
                    + "|follow ?up|date\\b|(?<!can)dat$|^t ?(\\d+|[a-z])?$| t$|person ?y(ea)?rs|^surv(ival)?( |$)|^(years|yrs)$|permth"
                    + "|^do[xe]$|^do [a-z]|(death|dth|died|event) (year|yr)|(year|yr)s? (of |to )?(death|event)"),
    END("^(s|f|fu|fup|surv|survival|os|obs|end|exit|last|event|follow ?up)? ?(time|days|months|years|t|date|dt|dat)$"
            + "|^(fu|fup|os|dox|exit|do end|surv|survival|pyrs?)$|follow ?up|last ?(contact|seen|known)|permth"),
    /** The time to something short of death. */
    OTHER_EVENT("rfs|pfs|dfs|efs|relaps|recur|progress|infect|remiss"),
    ENTRY(
            "entry|enrol|random|accept|recruit|inclusion|\\b(base|baseline|index|start|doe|dodm|diag|diagnosis|dx)\\b|inject"),
    BIRTH("birth ?d|\\b(dob|dobth|bth|born)\\b|of birth"),
    AT_ENTRY("base|^pre|\\b(pre|prior|prev|previous|history|hx|entry|onset|bl|since|initial)\\b|diag|^dx| 0$"),
    LATER(
            "^post(?!code|al|men)|\\b(post|after|fu|final|end|last|next|lead|future|later|change|chg|diff|delta|gain|loss|exit|out"
                    + "|outcome|event|events|relapse[d]?|rel|recur|recurrence|progression|progressed|response|responder|remission|reject|rejection"
                    + "|readmi\\w+|discharge\\w*|cum\\w*|los|incident|adherence|compliance|complications?)\\b|follow ?up|\\d+ \\d+$"),
    WEIGHT(
            "^(.* )?(wgt|pweight|pw|ipw|iptw|ipcw|sw)$|(survey|sampl\\w*|design|person) ?(weight|wt)|wtresp|^wt ?(mec|int)"),
    AGE("^(r|ra)? ?age"),
    /** What cohorts usually record at entry, and analysts usually adjust for. */
    BACKGROUND(
            "^(r|ra)? ?(age|sex|gender|male|female|educ|race|ethnic|school|income|marital|married|smok|bmi|height|ht$|weight|wt\\b"
                    + "|exercise|activ|alcohol|diabet|hypertens|stage)"),
    NOMINAL(
            "^(r|ra)? ?(race|ethnic\\w*|marital|mstat|inst|institution|cent(er|re)|site|region|country|hospital|clinic|occupation|job"
                    + "|cell)$|type$"),
    TREATMENT(
            "^[az]$|expos|treat|\\b(trt|rx|arm|drug|group|allo|allocation|intervention|therapy|assigned|randomi[sz]ed)\\b"),
    OUTCOME("^y$|outcome|^score$"),
    CONTROL(
            "^(placebo|control|cont|ctrl|none|no|never|obs|observation|usual( care)?|standard|tau|untreated|unexposed|sham|p)$"
                    + "|^(non|not|no )");

    private static final Pattern BETWEEN_WORDS =
            Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");

    private final Pattern pattern;

    Hint(String regex) {
        pattern = Pattern.compile(regex, Pattern.UNICODE_CHARACTER_CLASS);
    }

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
