export const END = -1;
const TAB = 9;
export const NEWLINE = 10;
const RETURN = 13;
export const SPACE = 32;
export const BANG = 33;
export const QUOTE = 34;
export const HASH = 35;
export const PERCENT = 37;
export const OPEN_PAREN = 40;
export const CLOSE_PAREN = 41;
export const STAR = 42;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const ZERO = 48;
export const COLON = 58;
export const SEMICOLON = 59;
export const OPEN_ANGLE = 60;
export const EQUALS = 61;
export const CLOSE_ANGLE = 62;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const UNDERSCORE = 95;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
export const DELETE = 127;

export const isDigit = (code: number): boolean => code >= 48 && code <= 57;
export const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90);
export const isWordCharacter = (code: number): boolean => isLetter(code) || isDigit(code) || code === UNDERSCORE;
export const startsInteger = (code: number): boolean => isDigit(code) || code === MINUS;

export const isBlank = (code: number): boolean =>
  code < DELETE ? code === SPACE || (code >= TAB && code <= RETURN) : /\s/.test(String.fromCharCode(code));
