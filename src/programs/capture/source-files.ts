export const isCpp = (file: string): boolean => /\.(cc|cpp|cxx|c\+\+|cp)$/i.test(file) || file.endsWith('.C');

export const isSource = (file: string): boolean => isCpp(file) || file.endsWith('.c');
