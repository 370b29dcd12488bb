// The .fit language. After a change, run grammar/regenerate.
//
// A file is a list of statements. The parser is called once for each, so that a mistake never hides the next one.
// Between lexer and parser, TokenReader drops the line ends that do not end a statement, puts an END after '{' and
// around '}', and turns a keyword into a NAME wherever it cannot be a keyword. That keeps every rule LL(1).
grammar Fit;

// Words that the lexer takes for names, and that TokenReader knows by their place.
tokens { CONSTRAINT, STATE, SIGNAL, WHEN, AT, IF, ELSE, IMAGINARY }

statement
    : (model | close | function | loss | parameters | definition | prior | spread | constraint
        | states | signals | jump | equation) END
    ;

model      : MODEL NAME arguments? OPEN_BRACE ;
close      : CLOSE_BRACE ;
function   : FN NAME arguments ASSIGN expression ;
loss       : LOSS NAME arguments? (ASSIGN body=expression | SCALE scale=sum)? ;
parameters : PARAM parameter (COMMA parameter)* ;
parameter  : NAME index? (ASSIGN first=sum)? (IN lower=sum RANGE upper=sum)? ;
definition : keyword=(CONST | LET | DERIVE) assignment (COMMA assignment)* ;
assignment : NAME index? PRIME? ASSIGN expression ;
prior      : PRIOR NAME index? ASSIGN mean=sum SIGMA sigma=sum ;
spread     : keyword=(SIGMA | WEIGHT) assignment ;
constraint : CONSTRAINT sum ((ASSIGN | comparator) sum)+ ;
states     : STATE initial (COMMA initial)* ;
initial    : assignment (AT sum)? ;
signals    : SIGNAL NAME (COMMA NAME)* ;
jump       : WHEN NAME ASSIGN sum (COMMA sum)* COLON assignment (COMMA assignment)* ;
equation   : ASSIGN expression | expression (relation=(ASSIGN | TILDE) expression)? ;

// Conditions, sums and products are lists, so their length costs no stack. Nesting passes through unary or a choice.
expression : condition (QUESTION expression COLON expression | IF condition ELSE expression)? ;
condition  : test ((AND | OR) test)* ;
test       : NOT? sum (comparator sum)* ;
comparator : LESS | LESS_EQUAL | GREATER | GREATER_EQUAL | EQUAL | NOT_EQUAL ;
sum        : product ((PLUS | MINUS) product)* ;
product    : unary ((STAR | SLASH) unary)* ;
unary      : sign=(PLUS | MINUS | ROOT) unary | atom (CARET unary | SUPERSCRIPT)? ;
atom       : NUMBER IMAGINARY? | SYMBOL | TEXT | NAME (arguments | index? PRIME?) | OPEN expression CLOSE ;
index      : OPEN_INDEX argument CLOSE_INDEX ;
arguments  : OPEN (argument (COMMA argument)*)? CLOSE ;
argument   : head=expression (relation=(ASSIGN | IN) value=expression)? (RANGE last=sum)? ;

MODEL  : 'model' ;
FN     : 'fn' ;
LOSS   : 'loss' ;
PARAM  : 'param' ;
CONST  : 'const' ;
LET    : 'let' ;
DERIVE : 'derive' ;
PRIOR  : 'prior' ;
IN     : 'in' ;
SIGMA  : 'sigma' ;
WEIGHT : 'weight' ;
SCALE  : 'scale' ;

// The other spellings are those of other tools, and of typeset formulas.
PLUS          : '+' ;
MINUS         : [\-\u2010-\u2014\u2212] ;
CARET         : '^' | '**' | '.^' ;
STAR          : [*\u00B7\u00D7\u2022\u2217\u2219\u22C5] | '.*' ;
SLASH         : [/\u00F7\u2044\u2215] | './' ;
ASSIGN        : '=' ;
TILDE         : [~\u223C] ;
COMMA         : ',' ;
RANGE         : '..' ;
LESS          : '<' ;
LESS_EQUAL    : '<=' | '\u2264' ;
GREATER       : '>' ;
GREATER_EQUAL : '>=' | '\u2265' ;
EQUAL         : '==' ;
NOT_EQUAL     : '!=' | '<>' | '~=' | '\u2260' ;
AND           : '&&' | [&\u2227] ;
OR            : '||' | [|\u2228] ;
QUESTION      : '?' ;
COLON         : ':' ;
NOT           : [!\u00AC] ;
ROOT          : '\u221A' ;
OPEN          : '(' ;
CLOSE         : ')' ;
OPEN_INDEX    : '[' ;
CLOSE_INDEX   : ']' ;
OPEN_BRACE    : '{' ;
CLOSE_BRACE   : '}' ;
END           : ';' ;
PRIME         : ['\u2019\u2032\u2033]+ ;

// The predicate leaves both dots of 0..1 to RANGE.
NUMBER      : (DIGITS ('.' DIGITS | '.' {InputStream.LA(1) != '.'}?)? | '.' DIGITS) ([eE] [+\-\u2212]? DIGITS)? ;
SUPERSCRIPT : [\u207A\u207B]? [\u2070\u00B9\u00B2\u00B3\u2074-\u2079]+ ;
SYMBOL      : '\u03C0' | '\uD835' '\uDF0B' | '\u221E' ; // pi, italic pi, infinity
NAME        : PREFIX? LETTER (LETTER | [0-9\u2080-\u209C])* | '`' ~[`\r\n\u0085\u2028\u2029]+ '`' ;
TEXT        : '"' ~["\r\n\u0085\u2028\u2029]* '"' ; // only in a condition on rows

DOC      : '///' ~[\r\n\u0085\u2028\u2029]* ;
COMMENT  : ('#' | '//') ~[\r\n\u0085\u2028\u2029]* ;
LINE_END : [\r\n\u0085\u2028\u2029]+ ;
SPACE    : [ \t\f\u001A\u00A0\u00AD\u2000-\u200F\u202F\u205F-\u2061\u3000\uFEFF]+ -> skip ;
UNKNOWN  : . ;

fragment DIGITS : [0-9]+ ;
fragment PREFIX : ('np' | 'numpy' | 'scipy.'? 'special' | 'math' | 'System.'? 'Math' 'F'?) '.' ;

// The blocks that hold letters, in UTF-16 units. Unicode's exact classes would make the lexer slow to start, so
// TokenReader checks each name.
fragment LETTER
    : [a-zA-Z_\u00B5\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u03BF\u03C1-\u1FFF\u2100-\u214F\u2C00-\u2DFF\u3040-\uD7FF]
    | '\uD835' [\uDC00-\uDF0A\uDF0C-\uDFC9]
    ;
