/** A request that cannot be met, such as a bad option, a wrong file or a limit passed. Its message is for the user. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
}
