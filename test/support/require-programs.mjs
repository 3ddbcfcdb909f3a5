import { beforeEach } from 'vitest';
import { missingFor, requireProgram } from './programs.mjs';

// Under CI no tag skips its tests. They fail here, and not on whatever the lack of a program leads to.
beforeEach(({ task }) => missingFor(task.tags ?? []).forEach(requireProgram));
