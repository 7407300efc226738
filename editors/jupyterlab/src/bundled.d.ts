// What bundle.js supplies.
declare const TEXT_EXTENSIONS: readonly string[];

declare module "*.css" {
  const text: string;
  export default text;
}
