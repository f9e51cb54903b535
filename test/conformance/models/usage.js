/** The containers' readers supply what these do, so their models are confirmed by scenarios alone. */
export const NEVER_READ = /^@nestjs\/(?:common|core|platform-.*)$|^@angular\/(?:common|core|forms|platform-.*|router)$/;

const QUEUE = '{ name: "Cat", ...options }';
const BULL = {
  arguments: { "BullModule.registerQueue": QUEUE, "BullModule.registerFlowProducer": QUEUE },
  beside: {
    "BullModule.registerQueue": "BullModule.forRoot({})",
    "BullModule.registerFlowProducer": "BullModule.forRoot({})",
  },
};
const withCdk = (version) => ({ "@angular/cdk": version });
const DATE_ADAPTER = { oldest: 13 };

/**
 * How to use a package in a probe, where a call with one object of options is not the way.
 * - `oldest`: the first release that can be installed and read. Angular's packages were once compiled for View Engine.
 * - `arguments`: those of a module's call. `beside`: the module without which that call fails.
 * - `takesClass`: the token functions whose first argument is a class. `needsArgument`: those that cannot be called bare.
 * - `gaps`: the failures that the model is known to let pass. No false finding is excused.
 * - `entryPoints`, `peers`: where the exports are, and what must be installed too.
 */
export const USAGE = {
  "@mikro-orm/nestjs": {
    arguments: { "MikroOrmModule.forFeature": "[Cat]" },
    beside: { "MikroOrmModule.forFeature": "MikroOrmModule.forRoot({})" },
    takesClass: /Repository/,
    needsArgument: /^get(?:MikroORM|EntityManager)Token/,
  },
  "@nestjs/bull": { ...BULL, beside: {} },
  "@nestjs/bullmq": { ...BULL, oldest: 1, gaps: /^BullRegistrar .* BullModule(?:\.forRoot|$)/ },
  "@nestjs/cache-manager": { gaps: /beside CacheModule$/ },
  "@nestjs/graphql": { gaps: /beside GraphQLModule$/ },
  "@nestjs/jwt": { gaps: /beside JwtModule$/ },
  "@nestjs/microservices": { arguments: { "ClientsModule.register": `[${QUEUE}]` } },
  "@nestjs/mongoose": {
    arguments: { "MongooseModule.forFeature": `[${QUEUE}]` },
    beside: { "MongooseModule.forFeature": 'MongooseModule.forRoot("")' },
  },
  "@nestjs/sequelize": {
    arguments: { "SequelizeModule.forFeature": "[Cat]" },
    beside: { "SequelizeModule.forFeature": "SequelizeModule.forRoot({})" },
    takesClass: /Model/,
  },
  "@nestjs/terminus": { gaps: /^the options of/ },
  "@nestjs/typeorm": {
    arguments: { "TypeOrmModule.forFeature": "[Cat]" },
    beside: { "TypeOrmModule.forFeature": "TypeOrmModule.forRoot({})" },
    takesClass: /Repository/,
  },
  "@sentry/nestjs": { entryPoints: ["/setup"] },
  "nest-knexjs": { oldest: "0.0.21", gaps: /^getConnectionToken\("Cat"\)/ },
  "nestjs-cls": { gaps: /away from ClsModule.forFeature/ },
  "nestjs-i18n": { gaps: /^I18N_(?:OPTIONS|RESOLVERS) is injected/ },
  "nestjs-pino": { gaps: / LoggerModule$/ },

  "@angular/cdk": { gaps: /^Dialog is injected/, oldest: 14, entryPoints: ["/dialog", "/overlay"] },
  "@angular/material": {
    oldest: 14,
    gaps: /^Mat(?:Dialog|BottomSheet|SnackBar) is injected/,
    entryPoints: ["/core", "/bottom-sheet", "/datepicker", "/dialog", "/icon", "/snack-bar"],
    peers: withCdk,
  },
  "@angular/material-date-fns-adapter": DATE_ADAPTER,
  "@angular/material-luxon-adapter": DATE_ADAPTER,
  "@angular/material-moment-adapter": DATE_ADAPTER,
  "@angular/service-worker": { oldest: 13, gaps: /\(ServiceWorkerModule\)/ },
  "@auth0/angular-jwt": { oldest: "5.1" },
  "@delon/theme": {
    gaps: /injected with \[\]/,
  },
  "@ng-bootstrap/ng-bootstrap": { oldest: 12 },
  "@ngneat/transloco": { oldest: 6 },
  "@ngrx/effects": { oldest: 13 },
  "@ngrx/router-store": { oldest: 13 },
  "@ngrx/store": { oldest: 13, beside: { provideState: "provideStore()" } },
  "@ngrx/store-devtools": { oldest: 13 },
  "@ngx-translate/core": { oldest: 14, gaps: /forChild|provideChild/ },
  "@ngx-translate/http-loader": { oldest: 17 },
  "@ngxs/store": { oldest: "3.8" },
  "angular-oauth2-oidc": { oldest: 13 },
  "apollo-angular": { oldest: 3, gaps: /^Apollo is injected/ },
  "ngx-permissions": { gaps: /forChild/ },
  "ngx-toastr": { oldest: 15 },
};
