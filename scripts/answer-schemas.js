// Writes the JSON Schema of each answer of the HTTP API, from its TypeScript type and doc comments.
// Loading the compiler takes a second, so the result is kept while the files that it came from are unchanged.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const ENTRY = path.join(root, 'packages/web/src/api/answers.ts');
const OUTPUT = path.join(root, 'packages/web/src/api/answers.generated.ts');
const CACHE = path.join(root, 'node_modules/.cache/vedic/answer-schemas.json');

function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of [import.meta.filename, ...files.map((name) => path.join(root, name))])
    hash.update(fs.existsSync(file) ? fs.readFileSync(file) : 'missing');
  return hash.digest('hex');
}

function schemaWriter(ts, checker) {
  const { TypeFlags, SymbolFlags } = ts;

  function ofProperty(property) {
    const isFractional = property.getJsDocTags(checker).some(({ name }) => name === 'fractional');
    const description = ts.displayPartsToString(property.getDocumentationComment(checker)).replace(/\s+/g, ' ');
    return { ...ofType(checker.getTypeOfSymbol(property), isFractional), ...(description && { description }) };
  }

  function ofObject(type) {
    const values = type.getStringIndexType();
    if (values) return { type: 'object', additionalProperties: ofType(values) };
    const properties = type.getProperties();
    return {
      type: 'object',
      properties: Object.fromEntries(properties.map((property) => [property.name, ofProperty(property)])),
      required: properties.filter(({ flags }) => !(flags & SymbolFlags.Optional)).map(({ name }) => name),
    };
  }

  /** TypeScript has one kind of number. Here it is an integer, unless its doc comment has the tag `@fractional`. */
  function ofPresent(type, isFractional) {
    const members = type.isUnion() ? type.types : [type];
    if (members.every((each) => each.isStringLiteral()))
      return { type: 'string', enum: members.map(({ value }) => value).sort() };
    if (type.flags & TypeFlags.String) return { type: 'string' };
    if (type.flags & TypeFlags.Boolean) return { type: 'boolean' };
    if (type.flags & TypeFlags.Number) return { type: isFractional ? 'number' : 'integer' };
    if (checker.isArrayLikeType(type)) return { type: 'array', items: ofType(type.getNumberIndexType(), isFractional) };
    if (type.flags & TypeFlags.Object && type.getCallSignatures().length === 0) return ofObject(type);
    throw new Error(
      `An answer has the type ${checker.typeToString(type)}, for which ${import.meta.filename} has no rule.`,
    );
  }

  function ofType(type, isFractional = false) {
    const schema = ofPresent(type.getNonNullableType(), isFractional);
    if (!type.isUnion() || !type.types.some(({ flags }) => flags & TypeFlags.Null)) return schema;
    return { ...schema, type: [schema.type, 'null'], ...(schema.enum && { enum: [...schema.enum, null] }) };
  }

  return ofType;
}

async function compile() {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson({ ...config.compilerOptions, lib: ['ES5'], types: [] }, root);
  const program = ts.createProgram([ENTRY], options);
  const checker = program.getTypeChecker();
  const answers = checker.tryGetMemberInModuleExports(
    'Answers',
    checker.getSymbolAtLocation(program.getSourceFile(ENTRY)),
  );
  const files = program
    .getSourceFiles()
    .map(({ fileName }) => path.relative(root, fileName))
    .filter((file) => file.startsWith('packages'));
  const { properties } = schemaWriter(ts, checker)(checker.getDeclaredTypeOfSymbol(answers));
  return { files, hash: hashOf(files), schemas: properties };
}

let kept = fs.existsSync(CACHE) ? JSON.parse(fs.readFileSync(CACHE, 'utf8')) : null;
if (!kept || kept.hash !== hashOf(kept.files)) {
  kept = await compile();
  const pending = `${CACHE}.${process.pid}`;
  fs.mkdirSync(path.dirname(CACHE), { recursive: true });
  fs.writeFileSync(pending, JSON.stringify(kept));
  fs.renameSync(pending, CACHE);
}
const schemas = JSON.stringify(kept.schemas, null, 2);
fs.writeFileSync(
  OUTPUT,
  `// Written by the build, from answers.ts.\nexport const ANSWER_SCHEMAS: object = ${schemas};\n`,
);
