// Writes a bean graph (see test/support/spring-source.js) as a Java program for Boot.java.
import { beanName, depsVia, interfacesOf, productsOf } from "../../support/spring-source.js";

const when = (condition, text) => (condition ? text : "");
const variable = (dep) => dep.variable ?? `${dep.via}${dep.to}`;

function declare(dep) {
  const marks = when(dep.lazy, "@Lazy ") + when(dep.qualifier, `@Qualifier("${dep.qualifier}") `);
  return `${marks}${dep.many ? `java.util.List<${dep.to}>` : dep.to} ${variable(dep)}`;
}

const traits = (bean) =>
  when(bean.prototype, '@Scope("prototype") ') +
  when(bean.lazy, "@Lazy ") +
  when(bean.primary, "@Primary ") +
  when(bean.dependsOn?.length, `@DependsOn({${bean.dependsOn?.map((name) => `"${beanName(name)}"`)}}) `);

function beanClass(graph, bean) {
  const each = (via, write) =>
    depsVia(bean, via)
      .map((dep) => write(dep))
      .join(" ");
  // Boot compares what each injection received with the finished bean.
  const hold = (dep, value = variable(dep)) => {
    const comparable = !dep.lazy && !dep.many && graph.beans.some(({ name }) => name === dep.to);
    return when(comparable, `Boot.held.add(new Object[] {${dep.to}.class, ${value}});`);
  };
  const parameters = (owner) => depsVia(owner, "constructor").map(declare);
  const beanMethod = (made) =>
    `@Bean ${traits(made)} public ${made.name} ${beanName(made.name)}(${parameters(made)}) { return new ${made.name}(); }`;
  const products = productsOf(graph, bean);
  return `
  ${when(!bean.producer, `@${products.length ? "Configuration" : bean.repository ? "Repository" : "Component"}("${beanName(bean.name)}") ${traits(bean)}`)}
  public static class ${bean.name} ${when(bean.implements, `implements ${bean.implements}`)} {
    @Autowired org.springframework.context.ApplicationContext context;
    ${each("field", (dep) => `@Autowired ${declare(dep)};`)}
    ${when(!bean.producer, `@Autowired public ${bean.name}(${parameters(bean)}) { ${each("constructor", hold)} }`)}
    ${each("setter", (dep) => `@Autowired public void set${dep.to}(${declare(dep)}) { ${hold(dep)} }`)}
    @javax.annotation.PostConstruct public void init() {
      ${each("field", hold)}
      ${each("lookup", (dep) => hold(dep, `context.getBean(${dep.to}.class)`))}
    }
    ${when(bean.async, "@org.springframework.scheduling.annotation.Async public void publish() {}")}
    ${when(bean.transactional, "@org.springframework.transaction.annotation.Transactional public void save() {}")}
    ${products.map(beanMethod).join(" ")}
  }`;
}

export function toJava(graph, className) {
  const registered = graph.beans.filter((bean) => !bean.producer);
  return `import org.springframework.beans.factory.annotation.*;
import org.springframework.context.annotation.*;
import org.springframework.stereotype.*;
public class ${className} {
  public static final boolean ALLOW_CIRCULAR = ${graph.allowCircularReferences ?? true};
  public static final boolean ALLOW_RAW = ${graph.allowRawInjectionDespiteWrapping ?? false};
  public static final boolean TRANSLATES = ${graph.exceptionTranslation ?? graph.beans.some((bean) => bean.repository)};
  public static final Class<?>[] BEANS = {${registered.map((bean) => `${bean.name}.class`)}};
  ${interfacesOf(graph)
    .map((name) => `public interface ${name} {}`)
    .join(" ")}
  ${graph.beans.map((bean) => beanClass(graph, bean)).join("\n")}
}
`;
}
