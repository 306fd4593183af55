/** A handler that has a crashed call go on at the end of its relay, as if it had returned. */
import { CRASH_SIGNALS } from '../../common/target.ts';
import type { CrashCatcher } from './platform.ts';
import { dword, executable, qword } from './x64-code.ts';
import { wayOut } from './x64-relay.ts';
import { handlerOf } from './x64-signals.ts';

/** The system puts the default action back before the handler runs. */
const SA_RESETHAND = 0x8000_0000n;
/** The offset of rip in a ucontext_t. */
const RIP = 168;

/** A crash in another thread, or inside one of our callbacks, cannot be left. The signal is sent again, and kills. */
function handlerCode(): bigint {
  const { code, signal, callbacks } = wayOut();
  // biome-ignore format: one instruction a line
  return executable(
    0xb8, ...dword(186),                  // mov eax, SYS_gettid
    0x0f, 0x05,                           // syscall
    0x3d, ...dword(process.pid),          // cmp eax, our thread
    0x75, 45,                             // jne die
    0x48, 0xb9, ...qword(callbacks),      // mov rcx, callbacks
    0x83, 0x39, 0,                        // cmp dword [rcx], 0
    0x75, 30,                             // jne die
    0x48, 0xb9, ...qword(signal),         // mov rcx, signal
    0x89, 0x39,                           // mov [rcx], edi
    0x48, 0xb9, ...qword(code),           // mov rcx, way out
    0x48, 0x89, 0x8a, ...dword(RIP),      // mov [rdx + RIP], rcx
    0xc3,                                 // ret
    0x89, 0xfe,                           // die: mov esi, edi
    0x89, 0xc7,                           // mov edi, eax
    0xb8, ...dword(200),                  // mov eax, SYS_tkill
    0x0f, 0x05,                           // syscall
    0xc3,                                 // ret
  );
}

export function crashCatcher(): CrashCatcher {
  const code = handlerCode();
  const handlers = Object.values(CRASH_SIGNALS).map((signal) => handlerOf(signal, code, SA_RESETHAND));
  return {
    arm() {
      for (const handler of handlers) handler.install();
    },
    disarm() {
      for (const handler of handlers) handler.remove();
    },
  };
}
