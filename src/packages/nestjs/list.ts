import type { PackageModel } from "../schema.js";
import { axios } from "./axios.js";
import { bull, bullmq } from "./bull.js";
import { bullBoard } from "./bull-board.js";
import { cacheManager } from "./cache-manager.js";
import { cls } from "./cls.js";
import { common } from "./common.js";
import { config } from "./config.js";
import { nestjsConsole } from "./console.js";
import { core } from "./core.js";
import { cqrs } from "./cqrs.js";
import { eventEmitter } from "./event-emitter.js";
import { earlyGraphql, graphql } from "./graphql.js";
import { i18n } from "./i18n.js";
import { jwt } from "./jwt.js";
import { knex } from "./knex.js";
import { mailer } from "./mailer.js";
import { mappedTypes } from "./mapped-types.js";
import { microservices } from "./microservices.js";
import { mikroOrm } from "./mikro-orm.js";
import { mongoose } from "./mongoose.js";
import { passport } from "./passport.js";
import { pino } from "./pino.js";
import { platformExpress } from "./platform-express.js";
import { prisma } from "./prisma.js";
import { rabbitmq } from "./rabbitmq.js";
import { schedule } from "./schedule.js";
import { raven, sentry } from "./sentry.js";
import { sequelize } from "./sequelize.js";
import { serveStatic } from "./serve-static.js";
import { swagger } from "./swagger.js";
import { terminus } from "./terminus.js";
import { throttler } from "./throttler.js";
import { typeorm } from "./typeorm.js";
import { websockets } from "./websockets.js";
import { winston } from "./winston.js";

export const NESTJS_MODELS: PackageModel[] = [
  axios,
  bull,
  bullmq,
  cacheManager,
  common,
  config,
  core,
  cqrs,
  eventEmitter,
  graphql,
  earlyGraphql,
  jwt,
  mappedTypes,
  microservices,
  mikroOrm,
  mongoose,
  passport,
  platformExpress,
  schedule,
  sequelize,
  serveStatic,
  swagger,
  terminus,
  throttler,
  typeorm,
  websockets,
];

export const NESTJS_STAND_INS: PackageModel[] = [
  bullBoard,
  cls,
  i18n,
  knex,
  mailer,
  nestjsConsole,
  pino,
  prisma,
  rabbitmq,
  raven,
  sentry,
  winston,
];
