/** Runs one process's tasks for the same user one after another. A task for all users runs alone. */
export class Turns<User> {
  private readonly lastByUser = new Map<User, Promise<unknown>>();
  private lastForAll: Promise<unknown> = Promise.resolve();

  forUser<T>(user: User, task: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.lastForAll, this.lastByUser.get(user)]).then(task);
    const leave = (): void => {
      if (this.lastByUser.get(user) === ended) this.lastByUser.delete(user);
    };
    const ended: Promise<void> = result.then(leave, leave);
    this.lastByUser.set(user, ended);
    return result;
  }

  forAll<T>(task: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.lastForAll, ...this.lastByUser.values()]).then(task);
    const leave = (): void => {};
    this.lastForAll = result.then(leave, leave);
    return result;
  }
}
