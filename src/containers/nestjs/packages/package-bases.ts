import { foreignBaseOf, is, type ClassValue } from "../../../interpreter/index.js";

/** Common base classes of packages, with the parameters of their constructors that have `@Optional`. None has `@Inject`. */
const OPTIONAL_PARAMETERS: [base: RegExp, positions: number[]][] = [
  [/^(?:|node:\w+|events|typeorm|@prisma\/client|@mikro-orm\/\w+|ioredis)#/, []],
  [/^@nestjs\/(?:passport#PassportStrategy\(\)|bullmq#WorkerHost|terminus#HealthIndicator)$/, []],
  [/^@nestjs\/(?:passport#PassportSerializer|core#BaseExceptionFilter|microservices#BaseRpcExceptionFilter)$/, []],
  [/^@nestjs\/common#ValidationPipe$/, [0]],
  [/^@nestjs\/passport#AuthGuard\(\)$/, [0]],
  [/^@nestjs\/common#(?:Console)?Logger$/, [0, 1]],
];

/** The positions that a class inherits `@Optional` at from outside the project. Undefined if what it inherits is not known. */
export function optionalInPackageBase(owner: ClassValue): number[] | undefined {
  const base = foreignBaseOf(owner);
  if (!is(base, "external")) return base === undefined ? [] : undefined;
  return OPTIONAL_PARAMETERS.find(([pattern]) => pattern.test(`${base.package}#${base.name}`))?.[1];
}
