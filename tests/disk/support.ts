import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Gives each test an empty directory, watches the files that are opened in it, and fails the test if one is left. */
export function useDisk() {
  const opened: { descriptor: number; stats: fs.Stats }[] = [];

  function isOpen({ descriptor, stats }): boolean {
    try {
      return fs.fstatSync(descriptor).ino === stats.ino;
    } catch {
      return false;
    }
  }

  const disk = {
    directory: '',
    opened,
    mostOpen: 0,
    countOpen: () => new Set(opened.filter(isOpen).map(({ descriptor }) => descriptor)).size,
    expectClean() {
      expect({ files: fs.readdirSync(disk.directory), open: disk.countOpen() }).toEqual({ files: [], open: 0 });
    },
    /** For a stop that waits for nothing. */
    async untilClosed() {
      for (let tries = 0; tries < 1000 && disk.countOpen() > 0; tries++) await sleep(5);
    },
  };

  beforeEach(() => {
    disk.directory = fs.mkdtempSync(join(tmpdir(), 'sort-on-disk-'));
    disk.mostOpen = opened.length = 0;
    const { openSync } = fs;
    jest.spyOn(fs, 'openSync').mockImplementation((path, ...rest) => {
      const descriptor = openSync(path, ...rest);
      if (String(path).startsWith(disk.directory)) {
        opened.push({ descriptor, stats: fs.fstatSync(descriptor) });
        disk.mostOpen = Math.max(disk.mostOpen, disk.countOpen());
      }
      return descriptor;
    });
  });

  afterEach(() => {
    jest.restoreAllMocks();
    try {
      disk.expectClean();
    } finally {
      fs.rmSync(disk.directory, { recursive: true });
    }
  });
  return disk;
}

/** Puts `standIn(proceed, arguments)` in the place of `fs.read` or `fs.write`. The callback is the last argument. */
export function intercept(name: 'read' | 'write', standIn: (proceed: () => void, args: any[]) => void): void {
  const real: any = fs[name];
  jest.spyOn(fs, name).mockImplementation((...args: any[]) => standIn(() => real(...args), args));
}

export const systemError = (code: string) => Object.assign(new Error(code), { code });

/** Each number below `length`, out of order. */
export const shuffled = (length: number) => Array.from({ length }, (_, n) => (n * 7919) % length);
export const inOrder = (length: number) => Array.from({ length }, (_, n) => n);
