package io.hivefs.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import scala.jdk.javaapi.CollectionConverters;

/** The conditions of a query that depend only on {@code file} and the partition columns. */
record FileFilter(List<Expression> onPartition, List<Expression> onFile) implements Serializable {
  static FileFilter of(List<Expression> conditions, StructType partitions) {
    List<String> columns = new ArrayList<>(List.of("file"));
    columns.addAll(List.of(partitions.fieldNames()));
    FileFilter filter = new FileFilter(new ArrayList<>(), new ArrayList<>());
    for (Expression condition : conditions) {
      List<String> used =
          asJava(condition.references().toSeq()).stream().map(Attribute::name).toList();
      if (condition.deterministic() && columns.containsAll(used)) {
        (used.contains("file") ? filter.onFile : filter.onPartition).add(bind(condition, columns));
      }
    }
    return filter;
  }

  private static Expression bind(Expression part, List<String> columns) {
    if (part instanceof Attribute column) {
      return new BoundReference(columns.indexOf(column.name()), part.dataType(), true);
    }
    List<Expression> children =
        asJava(part.children()).stream().map(child -> bind(child, columns)).toList();
    return part.withNewChildren(CollectionConverters.asScala(children).toSeq());
  }

  boolean acceptsPartition(InternalRow partition) {
    return allHold(onPartition, "", partition);
  }

  boolean acceptsFile(String file, InternalRow partition) {
    return allHold(onFile, file, partition);
  }

  private static boolean allHold(List<Expression> conditions, String file, InternalRow partition) {
    InternalRow row =
        new JoinedRow(
            new GenericInternalRow(new Object[] {UTF8String.fromString(file)}), partition);
    return conditions.stream().allMatch(condition -> mayHold(condition, row));
  }

  private static boolean mayHold(Expression condition, InternalRow row) {
    try {
      return Boolean.TRUE.equals(condition.eval(row));
    } catch (Exception undecided) {
      // Spark tests each row anyway, and fails then if it must.
      return true;
    }
  }
}
