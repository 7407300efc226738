// In GoNB, a line `%%` starts the main function. In a script it would be neither Go nor, commented out, a comment.

export const escapeMain = (line: string): string => line.replace(/^((?:\/\/ ?)*)(?=%%\s*$|%%\s+-)/, "$1//gonb:");

export const unescapeMain = (line: string): string => line.replace(/^((?:\/\/ ?)*)\/\/gonb:(?=%%)/, "$1");
