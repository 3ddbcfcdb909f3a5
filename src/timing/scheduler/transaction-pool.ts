import type { Snapshot, Stateful } from '../../base/snapshot';
import type { IssuePolicy } from './issue-policy';
import { OperationList } from './operations';
import { Role, Stage, Transaction, type TransactionRunner } from './transaction';

/** Makes transactions and operation lists, and reuses those that have finished. */
export class TransactionPool implements Stateful {
  private readonly transactions: Transaction[] = [];
  private readonly spareTransactions: Transaction[] = [];
  private readonly lists: OperationList[] = [];
  private readonly spareLists: OperationList[] = [];

  constructor(private readonly runner: TransactionRunner) {}

  get isIdle(): boolean {
    return this.spareTransactions.length === this.transactions.length;
  }

  /** The caller fills the list in. It is reused once its last transaction has been released. */
  newList(): OperationList {
    const list = this.spareLists.pop() ?? this.lists[this.lists.push(new OperationList()) - 1];
    list.independentUpTo = 0;
    return list;
  }

  /** A transaction for a record's own path. The caller sets it going. */
  newDemand(operations: OperationList, issuer: IssuePolicy, time: number): Transaction {
    return this.newTransaction(operations, issuer, Role.Demand, 0, operations.end, time);
  }

  /** A transaction for some of another's operations. The caller sets it going. */
  spawn({ operations, issuer, time }: Transaction, role: Role, from: number, to: number): Transaction {
    if (role !== Role.BufferedWrite) issuer.prefetches++;
    return this.newTransaction(operations, issuer, role, from, to, time);
  }

  /** Returns whether the transaction was the last user of its operation list. */
  release(transaction: Transaction): boolean {
    this.spareTransactions.push(transaction);
    if (--transaction.operations.users > 0) return false;
    this.spareLists.push(transaction.operations);
    return true;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.lists(this.transactions, this.spareTransactions, this.lists, this.spareLists);
    snapshot.parts(this.transactions);
    snapshot.parts(this.lists);
  }

  private newTransaction(
    operations: OperationList,
    issuer: IssuePolicy,
    role: Role,
    from: number,
    to: number,
    time: number,
  ): Transaction {
    const { transactions } = this;
    const transaction =
      this.spareTransactions.pop() ??
      transactions[transactions.push(new Transaction(this.runner, operations, issuer)) - 1];
    operations.users++;
    transaction.operations = operations;
    transaction.issuer = issuer;
    transaction.role = role;
    transaction.at = transaction.first = from;
    transaction.end = to;
    transaction.stage = Stage.Start;
    transaction.time = transaction.startedAt = time;
    transaction.lastByteAt = transaction.rank = 0;
    transaction.buffer = null;
    return transaction;
  }
}
