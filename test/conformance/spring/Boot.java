import java.util.*;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.*;
import org.springframework.dao.annotation.PersistenceExceptionTranslationPostProcessor;
import org.springframework.dao.support.PersistenceExceptionTranslator;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.support.*;

/** Starts each generated program on real Spring: in its declared order, then in every other order. */
public class Boot {
  /** What each eager injection received, as {target class, object}. */
  public static final List<Object[]> held = new ArrayList<>();

  @Configuration
  @EnableAsync(proxyTargetClass = true)
  @EnableTransactionManagement(proxyTargetClass = true)
  public static class Infrastructure {
    @Bean
    public AbstractPlatformTransactionManager transactionManager() {
      return new AbstractPlatformTransactionManager() {
        protected Object doGetTransaction() { return new Object(); }
        protected void doBegin(Object transaction, TransactionDefinition definition) {}
        protected void doCommit(DefaultTransactionStatus status) {}
        protected void doRollback(DefaultTransactionStatus status) {}
      };
    }
  }

  @Configuration
  public static class Translation {
    @Bean
    public static PersistenceExceptionTranslationPostProcessor translation() {
      PersistenceExceptionTranslationPostProcessor processor = new PersistenceExceptionTranslationPostProcessor();
      processor.setProxyTargetClass(true);
      return processor;
    }

    @Bean
    public static PersistenceExceptionTranslator translator() {
      return (thrown) -> null;
    }
  }

  static String start(Class<?> program, List<Class<?>> order) throws Exception {
    held.clear();
    DefaultListableBeanFactory factory = new DefaultListableBeanFactory();
    factory.setAllowCircularReferences(program.getField("ALLOW_CIRCULAR").getBoolean(null));
    factory.setAllowRawInjectionDespiteWrapping(program.getField("ALLOW_RAW").getBoolean(null));
    String phase = "start";
    try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext(factory)) {
      context.register(Infrastructure.class);
      if (program.getField("TRANSLATES").getBoolean(null)) context.register(Translation.class);
      for (Class<?> bean : order) context.register(bean);
      context.refresh();
      phase = "first-use";
      for (Class<?> bean : order) context.getBean(bean);
      for (Object[] injection : new ArrayList<>(held)) {
        Class<?> target = (Class<?>) injection[0];
        boolean singleton = context.isSingleton(context.getBeanNamesForType(target)[0]);
        if (singleton && context.getBean(target) != injection[1]) return "broken\tstart\traw-injection\t" + target.getSimpleName();
      }
      return "boots\t\t\t";
    } catch (Exception thrown) {
      Throwable error = thrown;
      while (error.getCause() != null) error = error.getCause();
      String message = String.valueOf(error.getMessage());
      String kind = message.contains("raw version") ? "raw-injection"
          : message.contains("depends-on") ? "depends-on"
          : message.contains("currently in creation") ? "in-creation"
          : null;
      if (kind == null) throw thrown;
      String bean = ((org.springframework.beans.factory.BeanCreationException) error).getBeanName();
      return "fails\t" + phase + "\t" + kind + "\t" + bean;
    }
  }

  static void permute(List<Class<?>> rest, List<Class<?>> chosen, List<List<Class<?>>> out) {
    if (rest.isEmpty()) out.add(chosen);
    for (Class<?> next : rest) {
      List<Class<?>> left = new ArrayList<>(rest), longer = new ArrayList<>(chosen);
      left.remove(next);
      longer.add(next);
      permute(left, longer, out);
    }
  }

  /** Gives outcome, phase, kind and bean for the declared order, then the number of orders that go wrong. */
  static String startInEveryOrder(Class<?> program) throws Exception {
    List<List<Class<?>>> orders = new ArrayList<>();
    permute(Arrays.asList((Class<?>[]) program.getField("BEANS").get(null)), new ArrayList<>(), orders);
    int bad = 0;
    for (List<Class<?>> order : orders) if (!start(program, order).startsWith("boots")) bad++;
    return start(program, orders.get(0)) + "\t" + bad;
  }

  public static void main(String[] args) throws Exception {
    java.util.logging.LogManager.getLogManager().reset();
    for (int i = 0; i < Integer.parseInt(args[0]); i++) {
      try {
        System.out.println(startInEveryOrder(Class.forName("P" + i)));
      } catch (Exception notACycle) {
        System.out.println("other\t" + notACycle.toString().replaceAll("\\s+", " "));
      }
    }
  }
}
