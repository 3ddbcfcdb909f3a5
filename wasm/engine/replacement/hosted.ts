import { Line } from '../base/line-table';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import * as policies from '../host/policies';
import { LockedWays } from './locked-ways';
import { Policy } from './policy';

/** Stands for a policy that is written in TypeScript. */
export class HostedPolicy extends Policy {
  private readonly id: i32;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.id = policies.create(spec.id, changetype<usize>(locks));
  }

  override onAccess(line: Line, access: Access): void {
    policies.onAccess(this.id, line, changetype<usize>(access));
  }

  override onHit(set: i32, way: i32, access: Access): void {
    policies.onHit(this.id, set, way, changetype<usize>(access));
  }

  override onFill(set: i32, way: i32, line: Line, access: Access): void {
    policies.onFill(this.id, set, way, line, changetype<usize>(access));
  }

  override onInvalidate(set: i32, way: i32): void {
    policies.onInvalidate(this.id, set, way);
  }

  chooseVictim(set: i32, access: Access): i32 {
    return policies.chooseVictim(this.id, set, changetype<usize>(access));
  }
}
