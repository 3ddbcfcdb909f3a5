// Tells the user's files from those of the system, a toolchain or a package manager.

export interface SourceFile {
  path: string;
  isOwn: boolean;
}

const PREFIXES = String.raw`nix/store|gnu/store|opt/(homebrew|rh|conda)|home/linuxbrew/\.linuxbrew|snap`;
const CONDA = String.raw`/(\.?conda|(ana|mini)conda\d?|miniforge\d?|mambaforge|\.?(micro)?mamba|\.pixi)/((envs|pkgs)/[^/]+/)?(include|lib|[^/]*-conda-[^/]*)/`;

const FOREIGN_SOURCE = new RegExp(
  [
    String.raw`^/(usr/(local/)?(include|lib(32|64|exec)?)|usr/src/(debug|rustc[^/]*)|rustc|rust/deps|cargo/registry|${PREFIXES})/`,
    String.raw`/(include/c\+\+/(v?\d[^/]*)|lib(64)?/(gcc(-cross)?/[^/]+/\d[^/]*|clang/\d[^/]*|rustlib))/`,
    String.raw`/(\.cargo/(registry|git)|\.rustup|\.conan2?|vcpkg_installed|registry/src/index\.crates\.io[^/]*)/`,
    // Where distributions build what is then linked statically.
    String.raw`^/build/(glibc|gcc|reproducible-path)[^/]*/|(^|/)src/(libgcc|libstdc\+\+-v3|libgomp)/|^(\.\./)*sysdeps/`,
    CONDA,
  ].join('|'),
);

const FOREIGN_OBJECT = new RegExp(
  String.raw`^/((usr/)?lib(x?32|64|exec)?|usr/local/lib(64)?|(usr/)?s?bin|${PREFIXES})/|/(\.rustup|libexec/valgrind)/|${CONDA}`,
);

const LIBRARY_FOLDERS =
  'assert|csu|ctype|debug|dirent|dlfcn|elf|gmon|iconv|intl|io|libio|locale|malloc|math|misc|nptl|nss|posix|resolv|' +
  'setjmp|signal|socket|stdio-common|stdlib|string|time|wcsmbs|library/(core|alloc|std)';

/** The C library is built with relative paths. So is the user's code under `-ffile-prefix-map`. */
const GLIBC_SOURCE = new RegExp(String.raw`^(\.\./|(\./)?(${LIBRARY_FOLDERS})/)`);

export const isOwnSource = (path: string): boolean => !FOREIGN_SOURCE.test(path) && !GLIBC_SOURCE.test(path);

export const isSystemObject = (path: string): boolean => FOREIGN_OBJECT.test(path);

/** Without `.` and `..`, as far as that can be done. */
export function joinPath(folder: string, name: string): string {
  const path = name.startsWith('/') || folder === '' ? name : `${folder}/${name}`;
  if (!/(^|\/)\.\.?(\/|$)|\/\//.test(path)) return path;
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.' && !(part === '..' && path.startsWith('/'))) parts.push(part);
  }
  return (path.startsWith('/') ? '/' : '') + parts.join('/');
}
