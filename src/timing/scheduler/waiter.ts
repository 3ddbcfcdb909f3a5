/** Something that has stopped until a resource is free or a line has arrived. In practice it is a transaction. */
export interface Waiter {
  resume(now: number): void;
}
