import { execFileSync, spawnSync } from 'node:child_process';

const onPath = (program) => spawnSync('which', [program], { encoding: 'utf8' }).stdout?.trim();

/** The path of a program, installed from Debian's packages if it is missing and we may. Otherwise undefined. */
export function findProgram(program, debianPackage = program) {
  if (!onPath(program) && process.getuid?.() === 0 && onPath('apt-get')) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    execFileSync('apt-get', ['update', '-qq'], { env });
    execFileSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', debianPackage], {
      env,
      stdio: 'ignore',
    });
  }
  return onPath(program) || undefined;
}

export function requireProgram(program, debianPackage) {
  const found = findProgram(program, debianPackage);
  if (!found) throw new Error(`These tests need ${program} on PATH`);
  return found;
}

/** The tests that use one of these are skipped where it cannot be had. */
export const OUTSIDE_PROGRAMS = {
  parallel: 'parallel',
  gcc: 'gcc',
  'g++': 'g++',
  clang: 'clang',
  valgrind: 'valgrind',
  taskset: 'util-linux',
  'riscv64-unknown-elf-gcc': 'gcc-riscv64-unknown-elf',
  'qemu-riscv32': 'qemu-user',
};

export const hasPrograms = (...programs) => programs.every(onPath);
